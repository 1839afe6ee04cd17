# SPDX-License-Identifier: MIT
"""One QEMU process: its command line, its streams and its deadlines."""

import contextlib
import os
import select
import socket
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

# Far more than booting or shutting down takes, even on a busy host.
BOOT_SECONDS = 300
SHUTDOWN_SECONDS = 300

KERNEL_ARGUMENTS = ("loglevel=5 oops=panic panic=-1 cryptomgr.notests "
                    "sysrq_always_enabled printk.devkmsg=on")


@dataclass
class Board:
    qemu: str
    machine: str
    emulated_cpu: str
    kernel_arguments: str


BOARDS = {
    # With AVX2, llvmpipe draws nothing under QEMU 7.2's emulation. With ERMS
    # and FSRM, every copy is emulated, and counted, a byte at a time. Virtio
    # needs no ACPI interrupt routing, which takes the debug kernel minutes.
    "amd64": Board("qemu-system-x86_64", "pc", "max,-avx2,-la57,-erms,-fsrm",
                   "console=ttyS0 no_timer_check pci=noacpi"),
    # Programs get pointer authentication, by QEMU's own cheap cipher.
    "arm64": Board("qemu-system-aarch64", "virt,gic-version=max",
                   "max,pauth-impdef=on,sve=off,sme=off",
                   "console=ttyAMA0"),
}


@dataclass
class Hardware:
    board: Board
    memory_mb: int
    cpus: int
    icount: bool
    kvm: bool

    def arguments(self) -> list[str]:
        cpu = self.board.emulated_cpu
        if self.kvm:
            engine = ["-accel", "kvm", "-cpu", "host"]
        elif self.icount:
            engine = ["-accel", "tcg", "-cpu", cpu,
                      "-icount", "shift=0,sleep=off"]
        else:
            engine = ["-accel", "tcg", "-cpu", cpu]
        return ["-machine", self.board.machine, *engine,
                "-m", str(self.memory_mb), "-smp", str(self.cpus)]


def share(tag: str, path: Path, options: str = "") -> list[str]:
    escaped = str(path).replace(",", ",,")
    return ["-fsdev", f"local,id={tag},path={escaped},security_model=none,"
            f"multidevs=remap{options}",
            "-device", f"virtio-9p-pci,fsdev={tag},mount_tag={tag}"]


def forward_stdin(port: socket.socket) -> None:
    with contextlib.suppress(OSError):
        # Reading the terminal would stop a background job.
        if not os.isatty(0) or os.tcgetpgrp(0) == os.getpgrp():
            while data := os.read(0, 65536):
                port.sendall(data)
    with contextlib.suppress(OSError):
        port.shutdown(socket.SHUT_WR)


class Machine:
    """A running guest. Leaving the `with` block ends it."""

    def __init__(self, hardware: Hardware, image: Path, initramfs: Path,
                 control: Path, output: Path) -> None:
        self.control = control
        self.log = b""
        self.streams = {}
        for fd, name in ((1, "stdout"), (2, "stderr")):
            (control / name).touch()
            self.streams[fd] = (control / name).open("rb", buffering=0)

        self.console, console = socket.socketpair()
        # Kept open to the end: QEMU drops unread input when it is closed.
        self.stdin, port = socket.socketpair()
        with console, port, (control / "qemu").open("wb") as messages:
            self.qemu = subprocess.Popen([
                # QEMU must not outlive us, even if we are killed outright.
                "setpriv", "--pdeathsig", "KILL",
                hardware.board.qemu, "-nodefaults", "-no-user-config",
                "-no-reboot", "-display", "none", *hardware.arguments(),
                "-kernel", str(image), "-initrd", str(initramfs),
                "-append",
                f"{KERNEL_ARGUMENTS} {hardware.board.kernel_arguments}",
                "-chardev", f"socket,id=console,mux=on,fd={console.fileno()}",
                "-serial", "chardev:console",
                "-chardev", f"socket,id=stdin,fd={port.fileno()}",
                "-device", "virtio-serial-pci,max_ports=2",
                "-device", "virtserialport,chardev=stdin,nr=1",
                *share("host", Path("/"), ",readonly=on"),
                *share("control", control), *share("output", output),
            ], stdin=subprocess.DEVNULL, stdout=messages, stderr=messages,
                pass_fds=(console.fileno(), port.fileno()))

    def __enter__(self) -> "Machine":
        return self

    def __exit__(self, *_: object) -> None:
        self.qemu.kill()
        self.qemu.wait()

    def report(self, name: str) -> str:
        """What the guest wrote to a control file; empty if nothing."""
        path = self.control / name
        if not path.exists():
            return ""
        return path.read_text(errors="replace").strip()

    def relay(self) -> bool:
        """Passes on new output. Returns False once QEMU has gone."""
        running = True
        if select.select([self.console], [], [], 0.05)[0]:
            try:
                data = self.console.recv(65536)
            except ConnectionResetError:
                data = b""
            self.log += data
            running = bool(data)
        for fd, stream in self.streams.items():
            data = stream.readall()
            while data:
                select.select([], [fd], [])
                data = data[os.write(fd, data):]
        return running

    def wait_for(self, name: str | None, seconds: float) -> bool:
        """Waits for a control file or QEMU's end; False if time runs out."""
        deadline = time.monotonic() + seconds
        while self.relay() and not (name and (self.control / name).exists()):
            if seconds and time.monotonic() > deadline:
                return False
        return True

    def log_stuck_tasks(self) -> None:
        """SysRq: log everything, then show blocked tasks and busy CPUs."""
        for key in b"8wl":
            # Ctrl-A b makes QEMU send a break on the serial line.
            for keys in (b"\x01b", bytes([key])):
                with contextlib.suppress(OSError):
                    self.console.sendall(keys)
                self.wait_for(None, 0.4)

    def reach(self, name: str | None, seconds: float, what: str) -> str | None:
        """As wait_for(), but returns a message if the guest hangs."""
        if self.wait_for(name, seconds):
            return None
        self.log_stuck_tasks()
        return f"{what} did not finish in {seconds:g} s"

    def boot(self) -> str | None:
        """Waits until the guest is about to load gemgl. Returns any hang."""
        return self.reach("booted", BOOT_SECONDS, "booting")

    def misbooted(self) -> bool:
        """Whether the emulator, not the guest, ended the boot.

        The kernel patches its code through a breakpoint. On a busy host, one
        of QEMU 7.2's CPUs can still run that after another has removed it.
        Once gemgl is being loaded, a breakpoint may be its fault.
        """
        return (not (self.control / "booted").exists()
                and b" int3: 0000 " in self.log)

    def run(self, timeout: float) -> str | None:
        """Runs a booted guest to its end. Returns any hang."""
        # No sooner, so that a boot that is repeated takes none of the input.
        threading.Thread(target=forward_stdin, args=(self.stdin,),
                         daemon=True).start()
        return (self.reach("started", BOOT_SECONDS, "loading the module")
                or self.reach("status", timeout, "the command")
                or self.reach(None, SHUTDOWN_SECONDS, "shutting down"))
