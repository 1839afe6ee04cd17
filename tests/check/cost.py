#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Usage: xvfb-run -a tests/check/cost.py [ROUNDS]

What --check costs glmark2: each scene with and without it, in turns, and the
best frame rate of each, as a busy machine only ever slows a run.
"""

import re
import sys

from harness import gemgl

SECONDS = 0.5


def frame_rates(*options):
    result = gemgl("run", *options, "glmark2", "-b", f":duration={SECONDS}")
    assert result.returncode == 0, result.stderr
    return [(scene, int(rate)) for scene, rate in
            re.findall(r"^(\[.*): FPS: (\d+)", result.stdout, re.M)]


def main(rounds=5):
    plain, checked = {}, {}
    for _ in range(int(rounds)):
        for best, options in (plain, []), (checked, ["--check"]):
            for scene, rate in frame_rates(*options):
                best[scene] = max(rate, best.get(scene, 0))

    print(f"{'':24}{'plain':>8}{'--check':>9}{'ratio':>7}")
    mapping = [scene for scene in plain if "update-method=map" in scene]
    for name, scenes in ("score", plain), ("scenes that map", mapping):
        before, after = (sum(best[scene] for scene in scenes) / len(scenes)
                         for best in (plain, checked))
        print(f"{name:24}{before:8.0f}{after:9.0f}{after / before:7.2f}")


main(*sys.argv[1:])
