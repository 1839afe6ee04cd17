# SPDX-License-Identifier: MIT
"""The initramfs for one run of the VM."""

import lzma
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from checkout import ROOT
from vm_guest import Guest

# The guest's own folder. Its path is plain whatever the checkout's is.
HERE = "/run/gemgl"
BOOT_MODULES = ["virtio_pci", "virtio_console", "9pnet_virtio", "9p",
                "overlay"]
# These name sockets and folders of the host's session.
HOST_ONLY = {"DISPLAY", "WAYLAND_DISPLAY", "XAUTHORITY", "XDG_RUNTIME_DIR",
             "DBUS_SESSION_BUS_ADDRESS", "SSH_AUTH_SOCK", "TMPDIR"}


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE,
                          text=True).stdout.strip()


def find_busybox() -> str:
    path = shutil.which("busybox", path=os.defpath) or shutil.which("busybox")
    if not path or b"/ld-" in Path(path).read_bytes()[:4096]:
        raise OSError("the guest needs a statically linked busybox")
    return path


def add_modules(folder: Path, kernel: Path, release: str,
                needed: str) -> None:
    """Copies what the guest needs to boot and to load gemgl, in load order."""
    plan = output_of("modprobe", "-C", os.devnull, "-d", kernel, "-S", release,
                     "--show-depends", "-a", *BOOT_MODULES, *needed.split())
    paths = re.findall(r"^insmod (.*\.ko(?:\.xz)?)\s*$", plan, re.MULTILINE)
    folder.mkdir()
    for index, path in enumerate(dict.fromkeys(paths)):
        data = Path(path).read_bytes()
        if path.endswith(".xz"):
            data = lzma.decompress(data)
        (folder / f"{index:02}.ko").write_bytes(data)


def add_prefix(folder: Path, build: Path) -> None:
    """Makes the build folder look like an install under HERE."""
    links = {
        "bin/gemgl": build / "userspace/cli/gemgl",
        "lib": build / "userspace",
        "include/gemgl.h": ROOT / "include/gemgl.h",
        "include/gemgl": ROOT / "include/uapi/drm",
    }
    for name, target in links.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).symlink_to(target)

    (folder / "pkgconfig").mkdir()
    for source in build.glob("meson-private/gemgl.pc"):
        text = source.read_text()
        for name, value in (("prefix", HERE), ("libdir", f"{HERE}/lib"),
                            ("includedir", f"{HERE}/include")):
            text = re.sub(f"(?m)^{name}=.*", f"{name}={value}", text)
        (folder / "pkgconfig/gemgl.pc").write_text(text)


def command_script(command: list[str], guest: Guest, output: Path) -> str:
    env = {k: v for k, v in os.environ.items() if k not in HOST_ONLY}
    if guest.has_own_root():
        env["PATH"] = "/usr/sbin:/usr/bin"
    for name, first in (("PATH", "bin"), ("PKG_CONFIG_PATH", "pkgconfig")):
        env[name] = ":".join(filter(None, [f"{HERE}/{first}", env.get(name)]))
    env["GEMGL_BUILD"] = str(guest.build)
    env["GEMGL_MODULE"] = f"{HERE}/gemgl.ko"
    env["GEMGL_OUTPUT"] = str(output)
    words = [f"{name}={value}" for name, value in env.items()]
    # setsid also keeps env from taking a program named A=B for a variable.
    return "exec " + shlex.join(["/usr/bin/env", "-i", *words,
                                 "/usr/bin/setsid", "--", *command])


def make_initramfs(work: Path, guest: Guest, command: list[str], output: Path,
                   settings: dict[str, str]) -> Path:
    """Packs tests/vm/init and guest with the settings that they read."""
    kernel, module = guest.kernel, guest.module
    release = (kernel / "release").read_text().strip()
    needed = output_of("modinfo", "-F", "depends", module).replace(",", " ")
    settings = dict(settings, release=release, kernel=str(kernel),
                    needed=needed, build=str(guest.build), output=str(output),
                    root=str(guest.root))
    tree = work / "initramfs"
    here = tree / "gemgl"
    here.mkdir(parents=True)
    busybox = find_busybox()
    shutil.copy(guest.root / "usr/bin/busybox" if guest.has_own_root()
                else busybox, tree)
    shutil.copy(ROOT / "tests/vm/init", tree)
    shutil.copy(ROOT / "tests/vm/guest", here)
    shutil.copy(ROOT / "debian/gemgl.drirc", here)
    shutil.copy(module, here)
    add_modules(tree / "modules", kernel, release, needed)
    add_prefix(here, guest.build)
    (here / "command").write_bytes(
        os.fsencode(command_script(command, guest, output)))
    (here / "settings").write_bytes(os.fsencode("".join(
        f"{name}={shlex.quote(value)}\n" for name, value in settings.items())))

    image = work / "initramfs.cpio"
    with image.open("wb") as archive:
        subprocess.run([busybox, "sh", "-c",
                        "chmod -R a+rX . && find . | cpio -o -H newc -R 0:0"],
                       cwd=tree, stdout=archive, stderr=subprocess.DEVNULL,
                       check=True)
    return image
