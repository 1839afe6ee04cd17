# SPDX-License-Identifier: MIT
"""./run vm: run a command in a guest that has the module loaded."""

import argparse
import os
import re
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from checkout import (ARM_KERNELS, BUILD, HOST_ARCH, exit_on_signals,
                      is_foreign, say)
from vm_guest import prepare_guest
from vm_image import make_initramfs
from vm_machine import BOARDS, Hardware, Machine

EXIT_HANG = 124
EXIT_FAILED = 125
KERNELS = ("6.1", "6.12", "latest", "dmem")

DESCRIPTION = """\
Boots a kernel in QEMU, loads gemgl.ko with display=1, and runs COMMAND
as root in the current folder, with `gemgl` on PATH and pkg-config set up.
The guest sees this machine's files. What it writes is discarded, except in
the output folder, $GEMGL_OUTPUT."""

EPILOG = f"""\
The exit status is COMMAND's; or {EXIT_HANG} after a hang; or {EXIT_FAILED} \
after a kernel
warning, an oops, a leak or a failure to run the VM. Those show the kernel log.

examples:
  ./run vm gemgl info
  ./run vm --kernel 6.1 --param vram_mb=64 gemgl run -- ./my-test
  ./run vm --arch arm64-16k getconf PAGESIZE
  ./run vm --output . sh -c 'gemgl top --once >clients.txt'"""

KERNEL_REPORT = re.compile(
    r"^\[[ \d.]+\] ((?:watchdog: |kernel )?BUG\b|WARNING:|Oops|UBSAN:"
    r"|Kernel panic|general protection fault|INFO: task .* blocked"
    r"|rcu: INFO: .* stall|INFO: trying to register non-static key).*",
    re.MULTILINE)
# Machine check, bad page, oops, warning and soft lockup. They are set even
# when the report was kept off the console.
BAD_TAINTS = 1 << 4 | 1 << 5 | 1 << 7 | 1 << 9 | 1 << 14
MOST_BOOTS = 3


def count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive number")
    return int(text)


def seconds(text: str) -> float:
    if not re.fullmatch(r"\d+(\.\d+)?", text):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not a number of seconds")
    return float(text)


def mebibytes(text: str) -> int:
    match = re.fullmatch(r"(\d+)(?:([MG])(?:i?B)?)?", text, re.IGNORECASE)
    size = 0
    if match:
        size = int(match[1]) * (1024 if match[2] in ("G", "g") else 1)
    if size < 256:
        raise argparse.ArgumentTypeError(
            f"'{text}' is not a size of 256M or more, such as 512M or 4G")
    return size


def kernel_name(text: str) -> str:
    if text in KERNELS:
        return text
    if not os.path.isdir(text):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not one of {', '.join(map(repr, KERNELS))}, "
            "nor a folder in which a kernel was built")
    return os.path.abspath(text)


def parameter(text: str) -> str:
    if not re.fullmatch(r"\w+=[\w.,+-]+", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not NAME=VALUE")
    return text


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="./run vm", usage="%(prog)s [OPTIONS] [--] COMMAND [ARGS]",
        description=DESCRIPTION, epilog=EPILOG, allow_abbrev=False,
        formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("--kernel", type=kernel_name,
        help="Debian's 6.1, 6.12 (the default) or latest; dmem, a build of "
        "the latest with that cgroup controller; or the folder in which you "
        "built a kernel")
    add("--arch", choices=list(dict.fromkeys([HOST_ARCH, *ARM_KERNELS])),
        help="arm64 and arm64-16k boot Debian 13's kernels of those names; on "
        "amd64, with an arm64 root and a cross-build (default: the host's)")
    add("--debug", action="store_true",
        help="boot a 6.12 with KASAN, UBSAN, lockdep, kmemleak and fault "
        "injection, built on first use")
    add("--timeout", type=seconds, default=600, metavar="SECONDS",
        help="COMMAND has hung after this long (default: 600; 0: never)")
    add("--param", type=parameter, action="append", default=[],
        metavar="NAME=VALUE", help="a module parameter; may be repeated")
    add("--output", type=Path, default=BUILD / "vm-output", metavar="DIR",
        help="the folder that the guest can write to, under the same path "
        "(default: build/vm-output)")
    add("--memory", type=mebibytes, default=2048, metavar="SIZE",
        help="the guest's RAM, in MiB or as 4G (default: 2G)")
    add("--cpus", type=count, metavar="N",
        help="the guest's CPUs (default: 2)")
    engine = parser.add_mutually_exclusive_group().add_argument
    engine("--icount", action="store_true",
           help="one CPU whose clock counts instructions, one a nanosecond")
    engine("--kvm", action="store_true", help="use KVM, not emulation")
    add("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)

    args = parser.parse_args()
    if args.command[:1] == ["--"]:
        del args.command[0]
    args.output = args.output.resolve()
    args.cpus = args.cpus or (1 if args.icount else 2)
    is_arm = args.arch in ARM_KERNELS
    for wrong, message in (
            (not args.command, "no command given"),
            (is_arm and (args.kernel or args.debug),
             f"--arch {args.arch} names the kernel, so it goes with neither "
             "--kernel nor --debug"),
            (args.kvm and is_foreign(args.arch),
             f"--kvm cannot run {args.arch} on {HOST_ARCH}"),
            (HOST_ARCH not in BOARDS, f"there is no VM for {HOST_ARCH}"),
            (args.debug and args.kernel not in (None, "6.12"),
             "the debug kernel is a 6.12"),
            (args.icount and args.cpus != 1, "--icount needs --cpus 1"),
            (args.output == Path("/"), "--output cannot be /"),
            (args.kvm and not os.access("/dev/kvm", os.R_OK | os.W_OK),
             "--kvm needs access to /dev/kvm")):
        if wrong:
            parser.error(message)
    if args.debug:
        args.kernel = "debug"
    args.kernel = args.arch if is_arm else args.kernel or "6.12"
    return args


def find_fault(machine: Machine, log: str) -> str | None:
    report = KERNEL_REPORT.search(log)
    if report:
        return f"the kernel reported a fault: {report[0].split('] ', 1)[1]}"
    if machine.report("error"):
        return machine.report("error")
    if not machine.report("done"):
        return f"the VM stopped early\n{machine.report('qemu')}".strip()
    if int(machine.report("done")) & BAD_TAINTS:
        return ("the kernel reported a fault: its taint flags are "
                + machine.report("done"))
    return None


def verdict(machine: Machine, hang: str | None) -> int:
    log = machine.log.decode(errors="replace").replace("\r", "")
    fault = hang or find_fault(machine, log)
    if fault:
        if log:
            say(f"the kernel log:\n{log.rstrip()}")
        say(fault)
        return EXIT_HANG if hang else EXIT_FAILED
    discarded = machine.report("discarded").splitlines()
    if discarded:
        say(f"files written in the guest are gone ({', '.join(discarded)}); "
            "--output . keeps them")
    return int(machine.report("status"))


def run(args: argparse.Namespace) -> int:
    args.output.mkdir(parents=True, exist_ok=True)
    guest = prepare_guest(args.kernel)
    settings = {
        "directory": os.getcwd(),
        "parameters": " ".join(["display=1", *args.param]),
        # Two streams bound for one place stay in order if they travel as one.
        "stderr_fd": "3" if os.path.sameopenfile(1, 2) else "4",
    }
    hardware = Hardware(BOARDS[guest.arch], args.memory, args.cpus,
                        args.icount, args.kvm)
    with tempfile.TemporaryDirectory(prefix="gemgl-vm.") as name:
        initramfs = make_initramfs(Path(name), guest, args.command,
                                   args.output, settings)
        boots = 0
        while True:
            boots += 1
            control = Path(name, f"control-{boots}")
            control.mkdir()
            with Machine(hardware, guest.kernel / "image", initramfs, control,
                         args.output) as machine:
                hang = machine.boot()
                if boots == MOST_BOOTS or not machine.misbooted():
                    return verdict(machine, hang or machine.run(args.timeout))
            say("QEMU ran a stale breakpoint while booting; booting again")


def main() -> int:
    exit_on_signals()
    try:
        return run(parse_arguments())
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except subprocess.CalledProcessError as error:
        say(f"cannot run the VM: {Path(error.cmd[0]).name} failed")
    except OSError as error:
        say(f"cannot run the VM: {error}")
    return EXIT_FAILED


if __name__ == "__main__":
    sys.exit(main())
