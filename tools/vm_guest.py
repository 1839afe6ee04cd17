# SPDX-License-Identifier: MIT
"""What a guest is made of: a kernel, the module, a build and a root."""

from dataclasses import dataclass
from pathlib import Path

from checkout import ARM_KERNELS, BUILD, HOST_ARCH, is_foreign, tool


@dataclass
class Guest:
    arch: str
    kernel: Path
    module: Path
    build: Path
    root: Path  # Has the guest's /usr, /etc and /var/lib.

    def has_own_root(self) -> bool:
        return self.root != Path("/")


def prepare_guest(kernel: str) -> Guest:
    """Fetches and builds what is missing or stale."""
    arch = "arm64" if kernel in ARM_KERNELS else HOST_ARCH
    build, root = BUILD, Path("/")
    tool("packages", "@build", "@module", "@vm",
         *(["qemu-system-arm"] if arch == "arm64" else []))
    tree = Path(tool("kernel", "tree", kernel))
    if is_foreign(kernel):
        build, root = BUILD / "arm64", Path(tool("cross", "root"))
        tool("build", "--cross")
    else:
        tool("build")
    return Guest(arch, tree, Path(tool("module", kernel)), build, root)
