# SPDX-License-Identifier: MIT
"""What the Python scripts behind ./run share."""

import os
import platform
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("GEMGL_BUILD", ROOT / "build"))
# By Debian's name for it.
HOST_ARCH = {"x86_64": "amd64", "aarch64": "arm64"}.get(platform.machine(),
                                                        platform.machine())
# Debian 13's kernels of these names, with pages of 4 KiB and 16 KiB.
ARM_KERNELS = ("arm64", "arm64-16k")


def say(message: str) -> None:
    print(f"run: {message}", file=sys.stderr, flush=True)


def tool(name: str, *args: str) -> str:
    """Runs a script in tools/ and returns what it printed.

    Raises CalledProcessError after the script has said what went wrong.
    """
    result = subprocess.run([str(ROOT / "tools" / name), *args], check=True,
                            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
    return os.fsdecode(result.stdout).removesuffix("\n")


def is_foreign(kernel: str) -> bool:
    """Whether its guest needs a root and a build of its own."""
    return kernel in ARM_KERNELS and HOST_ARCH != "arm64"


def exit_on_signals() -> None:
    """Turns fatal signals into SystemExit, so that children are cleaned up."""
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda n, _: sys.exit(128 + n))
