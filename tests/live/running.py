# SPDX-License-Identifier: MIT
"""A command that the test talks to while it runs."""

import os
import re
import select
import signal
import subprocess
import termios
import time

from harness import BUILD, GEMGL, TIMEOUT

PROGRAM = BUILD / "tests/live/scenarios"
GDB = ["gdb", "-nx", "-q", "-iex", "set debuginfod enabled off",
       "-iex", "set auto-solib-add off", "-iex", "set pagination off"]


class Running:
    """Its output and its errors are one text, from a terminal or a pipe."""

    def __init__(self, *arguments, terminal=False, columns=200, **variables):
        if terminal:
            self.output, far_output = os.openpty()
            self.input, far_input = os.dup(self.output), os.dup(far_output)
            termios.tcsetwinsize(self.output, (50, columns))
        else:
            self.output, far_output = os.pipe()
            far_input, self.input = os.pipe()
        self.process = subprocess.Popen(
            ["setsid", *["--ctty"] * terminal, GEMGL, *arguments],
            stdin=far_input, stdout=far_output, stderr=far_output,
            env={**os.environ, "TERM": "dumb", **variables})
        os.close(far_input)
        os.close(far_output)
        self.bytes, self.seen = b"", 0

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        os.close(self.input)
        os.close(self.output)

    @property
    def text(self):
        return self.bytes.decode(errors="replace").replace("\r\n", "\n")

    def read(self, seconds=TIMEOUT):
        """False at the end, or if nothing came in time."""
        if not select.select([self.output], [], [], seconds)[0]:
            return False
        try:
            more = os.read(self.output, 65536)
        except OSError:
            more = b""
        self.bytes += more
        return bool(more)

    def expect(self, pattern):
        """Waits for it, after what the last call found."""
        while not (found := re.compile(pattern).search(self.text, self.seen)):
            assert self.read(), f"no {pattern!r} in:\n{self.text}"
        self.seen = found.end()
        return found

    def idle(self, seconds):
        time.sleep(seconds)
        while self.read(0):
            pass

    def type(self, keys):
        os.write(self.input, keys.encode())

    def finish(self):
        while self.read():
            pass
        return self.process.wait(TIMEOUT)
