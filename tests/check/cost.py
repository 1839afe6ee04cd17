#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Usage: tests/check/cost.py [SECONDS_PER_SCENE]

What `gemgl check` costs glmark2. The runs with and without it go at the same
time, each on its own Xvfb, so that other work on the machine slows both alike.
"""

import re
import sys
from concurrent.futures import ThreadPoolExecutor
from statistics import mean

from harness import GEMGL, gemgl

SCENE = re.compile(r"^(\[.*): FPS: \d+ FrameTime: (\S+) ms "
                   r"\(User: (\S+) ms, System: (\S+) ms", re.M)


def frame_rates(display, seconds, *command):
    """For each scene, frames per second and per second of CPU time."""
    result = gemgl("-a", "-n", display, "-s", "-noreset", GEMGL,
                   *command, "glmark2", "--results", "fps:cpu", "-b",
                   f":duration={seconds}", command="xvfb-run", timeout=None)
    assert result.returncode == 0, result.stdout + result.stderr
    return {scene: (1000 / float(wall), 1000 / (float(user) + float(system)))
            for scene, wall, user, system in SCENE.findall(result.stdout)}


def main(seconds=5):
    with ThreadPoolExecutor() as pool:
        runs = [pool.submit(frame_rates, "200", seconds, "run"),
                pool.submit(frame_rates, "300", seconds, "check",
                            "--error-exitcode=0")]
    plain, checked = (run.result() for run in runs)

    print(f"{'':32}{'plain':>8}{'check':>9}{'ratio':>7}")
    mapping = [scene for scene in plain if "update-method=map" in scene]
    for index, unit in enumerate(["frames/s", "frames/CPU s"]):
        for name, scenes in ("all scenes", plain), ("those that map", mapping):
            before, after = (mean(rates[scene][index] for scene in scenes)
                             for rates in (plain, checked))
            print(f"{unit + ', ' + name:32}{before:8.0f}{after:9.0f}"
                  f"{after / before:7.2f}")


main(*sys.argv[1:])
