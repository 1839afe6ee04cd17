# SPDX-License-Identifier: MIT
"""What the suites of snapshots, differences and CI's formats share."""

import contextlib
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "check"))
from harness import (GEMGL, ROOT, TIMEOUT, WORK, check,  # noqa: E402, F401
                     contains, equal, gemgl, main, test)


def build(name, folder, *flags, edit=lambda text: text):
    """Compiles a copy of one of our programs in a folder of WORK."""
    folder = WORK / folder
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.c").write_text(edit((HERE / f"{name}.c").read_text()))
    subprocess.run(["cc", "-D_GNU_SOURCE", f"-I{HERE}", *(flags or ["-g"]),
                    "-o", name, f"{name}.c", "-lEGL", "-lOpenGL", "-pthread"],
                   cwd=folder, check=True)
    return folder / name


def moved(text):
    """The same program, with every line of it somewhere else."""
    return "\n" * 7 + text.replace("\n}\n", "\n\n}\n")


def line_of(program, text):
    [number] = [number for number, line in enumerate(
        program.with_suffix(".c").read_text().split("\n"), 1) if text in line]
    return number


@contextlib.contextmanager
def running(*command, **options):
    """A process whose tell() gives it lines, and returns the last answer."""
    process = subprocess.Popen(command, stdin=subprocess.PIPE,
                               stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                               text=True, **options)

    def tell(*lines):
        for line in lines:
            print(line, file=process.stdin, flush=True)
            answer = process.stdout.readline().strip()
            assert answer, process.stderr.read()
        return answer

    process.tell = tell
    try:
        yield process
    finally:
        process.errors = process.communicate(timeout=TIMEOUT)[1]
