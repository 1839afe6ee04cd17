# SPDX-License-Identifier: MIT
"""What the suites of the command and the checker share."""

import atexit
import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GEMGL_BUILD", ROOT / "build")).resolve()
GEMGL = BUILD / "userspace/cli/gemgl"
PROGRAMS = ROOT / "tests/check/programs"
SCENARIOS = BUILD / "tests/check/scenarios"
KINDS = BUILD / "tests/check/kinds"
LOADER = BUILD / "tests/check/loader"
WORK = Path(tempfile.mkdtemp()).resolve()
FOUND = 42
TIMEOUT = 240

atexit.register(shutil.rmtree, WORK)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
os.environ.setdefault("GEMGL_DEVICE", "embedded")
os.environ.pop("DEBUGINFOD_URLS", None)
_tests = []


def test(*cases):
    """Registers a test, once for each tuple of arguments."""
    def register(function):
        for case in cases or [()]:
            _tests.append((function, case))
    return register


def main():
    chosen = [(function, case) for function, case in _tests
              if len(sys.argv) < 2 or function.__name__ in sys.argv]
    failed = False
    print(f"1..{len(chosen)}")
    for number, (function, case) in enumerate(chosen, 1):
        name = function.__name__.replace("_", " ")
        if case:
            name += " " + ascii(case[:2])[:60].replace("#", "")
        try:
            function(*case)
            print(f"ok {number} - {name}", flush=True)
        except Exception:
            failed = True
            print(f"not ok {number} - {name}")
            print(re.sub("(?m)^", "# ", traceback.format_exc()), flush=True)
    sys.exit(failed)


def equal(actual, expected):
    assert actual == expected, f"{actual!r}, expected {expected!r}"


def contains(text, *parts):
    for part in parts:
        assert part in text, f"no {part!r} in:\n{text}"


def gemgl(*arguments, command=GEMGL, **options):
    """Decodes strictly, so every test also checks that output is UTF-8."""
    options.setdefault("timeout", TIMEOUT)
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    return subprocess.run([command, *arguments], capture_output=True,
                          encoding="utf-8", **options)


def check(*program, options=(), command="run", **more):
    """The result of a checked run, with its JSON as .report."""
    path = WORK / "report.json"
    path.unlink(missing_ok=True)
    result = gemgl(command, "--check", "--report", path, *options, "--",
                   *program, **more)
    assert path.exists(), result.stderr
    result.report = json.loads(path.read_text(encoding="utf-8"))
    result.findings = result.report["findings"]
    result.kinds = [finding["kind"] for finding in result.findings]
    return result


def caught(name, kinds, *arguments, program=SCENARIOS):
    """Checks a scenario and its corrected twin. Gives the first's result."""
    options = ["--error-exitcode", str(FOUND)]
    good = check(program, name, "good", *arguments, options=options)
    assert (good.returncode, good.kinds) == (0, []), good.stderr
    contains(good.stderr, "no findings")
    bad = check(program, name, "bad", *arguments, options=options)
    assert (bad.returncode, bad.kinds) == (FOUND, kinds), bad.stderr
    return bad


def caught_by_check(name, findings, *arguments):
    """The same under `gemgl check`, for findings given as "KIND OBJECT"."""
    good = check(SCENARIOS, name, "good", *arguments, command="check")
    assert (good.returncode, good.kinds) == (0, []), good.stderr
    bad = check(SCENARIOS, name, "bad", *arguments, command="check")
    found = [f"{each['kind']} {each['object']}" for each in bad.findings]
    assert (bad.returncode, found) == (1, findings), bad.stderr
    return bad


def need_x_server():
    """Starts the suite again under one."""
    if not os.environ.get("IN_XVFB"):
        shutil.rmtree(WORK)
        os.execvpe("xvfb-run", ["xvfb-run", "-a", "-s", "-screen 0 1024x768x24"
                                " -noreset", *sys.argv],
                   {**os.environ, "IN_XVFB": "1"})


def mark(name):
    """The file and line of the comment "@name" in the test programs."""
    [place] = [(str(path), number) for path in PROGRAMS.glob("*.*")
               for number, line in enumerate(path.read_text().split("\n"), 1)
               if f"/* @{name} */" in line or line.endswith(f"# @{name}")]
    return place


def starts_at(stack, *marks):
    equal([(frame["file"], frame["line"]) for frame in stack[:len(marks)]],
          [mark(name) for name in marks])


def compile_scenarios(output, compiler, *flags, sources=("names.c",)):
    subprocess.run([compiler, "-D_GNU_SOURCE", *flags, "-o", output,
                    *[PROGRAMS / name for name in ("scenario.c", *sources)],
                    "-lEGL", "-lOpenGL", "-pthread"], check=True)
    return output
