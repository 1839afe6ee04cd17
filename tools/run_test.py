# SPDX-License-Identifier: MIT
"""./run test: run the suites, tests/AREA/NAME.suite, and count their TAP."""

import argparse
import contextlib
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

from checkout import ARM_KERNELS, BUILD, ROOT, exit_on_signals, say, tool
from tap import Tally, tally
from vm_guest import prepare_guest

# Set in a guest that --arch started, where all is built and slow.
IN_GUEST = "GEMGL_TEST_IN_GUEST" in os.environ
SLOWDOWN = 20 if IN_GUEST else 1
LOGS = Path(os.environ["GEMGL_OUTPUT"]) if IN_GUEST else BUILD / "test-logs"
DEFAULT_TIMEOUT = 600
PROGRESS_SECONDS = 60
LOG_LINES = 60
KERNELS = ("6.1", "6.12", "latest", "dmem", "debug", *ARM_KERNELS)


class Suite:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = f"{path.parent.name}/{path.stem}"
        self.text = path.read_text(errors="replace")
        self.tags = self.header("tags")
        self.kernels = self.header("kernels")
        self.timeout = SLOWDOWN * int(next(iter(self.header("timeout")),
                                           DEFAULT_TIMEOUT))
        self.stdout = LOGS / f"{path.parent.name}-{path.stem}.tap"
        self.stderr = self.stdout.with_suffix(".log")

    def header(self, key: str) -> list[str]:
        lines = re.findall(f"^# {key}:(.*)", self.text, re.MULTILINE)
        return " ".join(lines).replace(",", " ").split()

    def header_error(self) -> str | None:
        for kernel in self.kernels:
            if kernel not in KERNELS:
                return (f"there is no kernel '{kernel}'; there are "
                        + ", ".join(KERNELS))
        if "vm" in self.tags and not self.kernels:
            return "it is tagged vm, so it needs a '# kernels:' line"
        if self.kernels and "vm" not in self.tags:
            return "it names kernels, so it needs the tag vm"
        return None

    def is_too_long(self, names: list[str]) -> bool:
        return ("long" in self.tags and not os.environ.get("GEMGL_TEST_LONG")
                and self.name not in names
                and self.path not in (Path(name).resolve() for name in names))

    def is_called(self, word: str) -> bool:
        return (word in (self.name, self.path.parent.name)
                or Path(word).resolve() in (self.path, self.path.parent))


def children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


class Job:
    """A running suite, in a process group of its own."""

    def __init__(self, suite: Suite) -> None:
        self.suite = suite
        self.start = time.monotonic()
        self.cpu_seconds = 0.0
        with suite.stdout.open("wb") as out, suite.stderr.open("wb") as err:
            # Through env, a suite that cannot start fails like any other.
            self.process = subprocess.Popen(
                ["env", f"./{suite.path.relative_to(ROOT)}"], cwd=ROOT,
                stdin=subprocess.DEVNULL, stdout=out, stderr=err,
                start_new_session=True)

    def seconds(self) -> float:
        return time.monotonic() - self.start

    def is_over(self) -> bool:
        # A child's CPU time is added to ours when poll() collects it.
        before = children_cpu_seconds()
        ended = self.process.poll() is not None
        self.cpu_seconds = children_cpu_seconds() - before
        return ended or self.seconds() > self.suite.timeout

    def stop(self) -> None:
        for number in (signal.SIGTERM, signal.SIGKILL):
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.process.pid, number)
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(5)

    def finish(self) -> Tally:
        timed_out = self.process.poll() is None
        self.stop()
        counts = tally(self.suite.stdout.read_text(errors="replace"),
                       0 if timed_out else self.process.returncode)
        if timed_out:
            counts.failures.append(f"timed out after {self.suite.timeout} s")
        return counts


def show_log(path: Path) -> None:
    lines = [line for line in path.read_text(errors="replace").splitlines()
             if not line.startswith("ok ")]
    if len(lines) > 2 * LOG_LINES:
        lines[LOG_LINES:-LOG_LINES] = ["[...]"]
    if lines:
        print(f"    {path}:", *lines, sep="\n    | ")


def report(job: Job, counts: Tally) -> None:
    verdict = "FAIL" if counts.failures else "ok"
    print(f"{verdict:4} {job.suite.name:28} {counts.passed:5} of "
          f"{counts.passed + len(counts.failures):<5} {job.seconds():4.0f} s"
          f" {job.cpu_seconds:4.0f} s of CPU")
    if counts.failures:
        print("", *counts.failures[:LOG_LINES], sep="\n    ")
        show_log(job.suite.stdout)
        show_log(job.suite.stderr)
    sys.stdout.flush()


def run_suites(suites: list[Suite], width: int) -> dict[str, Tally]:
    # The long ones go first, so that none is left to run alone at the end.
    waiting = sorted(suites, key=lambda suite: suite.timeout)
    running: list[Job] = []
    results = {}
    last_word = time.monotonic()
    LOGS.mkdir(parents=True, exist_ok=True)
    try:
        while waiting or running:
            while waiting and len(running) < width:
                running.append(Job(waiting.pop()))
            time.sleep(0.05)
            for job in [job for job in running if job.is_over()]:
                results[job.suite.name] = job.finish()
                running.remove(job)
                report(job, results[job.suite.name])
                last_word = time.monotonic()
            if time.monotonic() - last_word > PROGRESS_SECONDS:
                say(f"{len(results)} of {len(suites)} suites done; running "
                    + ", ".join(job.suite.name for job in running))
                last_word = time.monotonic()
    finally:
        for job in running:
            job.stop()
    return results


def prepare(suites: list[Suite]) -> None:
    """Does the one-off work, which no suite's timeout allows for."""
    kernels = sorted({name for suite in suites for name in suite.kernels})
    packages = [name for suite in suites for name in suite.header("packages")]
    if IN_GUEST:
        tool("packages", "python3", *packages)
        return
    tool("packages", "@build", *(["@module", "@vm"] if kernels else []),
         *packages)
    tool("build")
    for kernel in kernels:
        prepare_guest(kernel)


def move_to_guest(arch: str, names: list[str]) -> None:
    """The suites expect no module, and llvmpipe to have threads.

    A second CPU and random addresses each double the cost of emulating a
    short program.
    """
    run = str(ROOT / "run")
    script = ("echo 0 >/proc/sys/kernel/randomize_va_space && "
              'modprobe -r gemgl && exec "$0" test --jobs=1 "$@"')
    os.execv(run, [run, "vm", "--arch", arch, "--timeout=0", "--memory=4G",
                   "--cpus=1", "--output", str(BUILD / "test-logs" / arch),
                   "env", "GEMGL_TEST_IN_GUEST=1", "GEMGL_NO_INSTALL=1",
                   "LP_NUM_THREADS=2", "sh", "-c", script, run, *names])


def choose_suites() -> tuple[list[Suite], argparse.Namespace]:
    parser = argparse.ArgumentParser(
        prog="./run test", allow_abbrev=False,
        description="Runs the test suites. A skipped test counts as failed. "
        "A suite that is tagged long runs only if it is named in full, or "
        "with GEMGL_TEST_LONG=1.")
    add = parser.add_argument
    add("--quick", action="store_true", help="only fast suites with no VM")
    add("--no-vm", action="store_true", help="every suite that needs no VM")
    place = parser.add_mutually_exclusive_group().add_argument
    place("--system", choices=["debian12", "debian13", "mesa-latest"],
          help="run in a minimal system, made in the cache; mesa-latest is "
          "Debian 13 with its backports")
    place("--arch", choices=ARM_KERNELS,
          help="run in that guest of ./run vm; implies --no-vm and --jobs 1")
    add("--list", action="store_true", help="list the suites and their tags")
    add("--jobs", type=int, default=2, metavar="N",
        help="suites to run at once (default: 2)")
    add("names", nargs="*", metavar="SUITE",
        help="AREA or AREA/NAME, for tests/AREA/NAME.suite (default: all)")
    args = parser.parse_intermixed_args()
    if args.jobs < 1:
        parser.error("--jobs must be 1 or more")

    suites = [Suite(path) for path in sorted(ROOT.glob("tests/*/*.suite"))]
    for name in args.names:
        if not any(suite.is_called(name) for suite in suites):
            parser.error(f"no suite '{name}'; --list shows them")
    suites = [suite for suite in suites
              if (not args.names or any(map(suite.is_called, args.names)))
              and (not args.quick or "quick" in suite.tags)
              and not ((args.no_vm or args.arch) and "vm" in suite.tags)
              and (args.list or not suite.is_too_long(args.names))]
    if not suites:
        parser.error("no suite is selected")
    for suite in suites:
        if error := suite.header_error():
            parser.error(f"{suite.path.relative_to(ROOT)}: {error}")
    return suites, args


def main() -> int:
    exit_on_signals()
    suites, args = choose_suites()
    if args.list:
        for suite in suites:
            print(f"{suite.name:28} {' '.join(suite.tags)}".rstrip())
        return 0
    names = [suite.name for suite in suites]
    if args.arch:
        move_to_guest(args.arch, names)
    if args.system:
        system = str(ROOT / "tools/system")
        os.execv(system, [system, args.system, str(ROOT / "run"), "test",
                          f"--jobs={args.jobs}", *names])

    try:
        prepare(suites)
        results = run_suites(suites, args.jobs)
    except subprocess.CalledProcessError:
        results = {"the build": Tally(failures=["failed"])}
    failed = sorted(name for name in results if results[name].failures)
    if failed:
        print("Failures in:", ", ".join(failed))
    print(f"{sum(counts.passed for counts in results.values())} passed, "
          f"{sum(len(counts.failures) for counts in results.values())} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
