#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Usage: xvfb-run -a -s -noreset tests/check/cost.py [ROUNDS]

What --check costs glmark2. Each scene runs with and without it in turns, and
its best round counts, as a busy machine only ever slows one. Frames per second
of CPU time stay comparable on a busy machine; frames per second do not.
"""

import re
import sys
from statistics import mean

from harness import gemgl

SCENE = re.compile(r"^(\[.*): FPS: (\d+) .*User: (\S+) ms, System: (\S+) ms",
                   re.M)


def run_round(best, options):
    result = gemgl("run", *options, "glmark2", "--results", "fps:cpu",
                   "-b", ":duration=0.5")
    assert result.returncode == 0, result.stderr
    for scene, rate, user, system in SCENE.findall(result.stdout):
        rates = int(rate), 1000 / (float(user) + float(system))
        best[scene] = tuple(map(max, rates, best.get(scene, rates)))


def main(rounds=5):
    plain, checked = {}, {}
    for _ in range(int(rounds)):
        run_round(plain, [])
        run_round(checked, ["--check"])

    print(f"{'':40}{'plain':>8}{'--check':>9}{'ratio':>7}")
    mapping = [scene for scene in plain if "update-method=map" in scene]
    for index, unit in enumerate(["frames/s", "frames/CPU s"]):
        for name, scenes in ("all scenes", plain), ("those that map", mapping):
            before, after = (mean(best[scene][index] for scene in scenes)
                             for best in (plain, checked))
            print(f"{unit + ', ' + name:40}{before:8.0f}{after:9.0f}"
                  f"{after / before:7.2f}")


main(*sys.argv[1:])
