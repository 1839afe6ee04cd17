# SPDX-License-Identifier: MIT
"""Runs the scenarios of this folder."""

import harness

SCENARIOS = harness.BUILD / "tests/poison/scenarios"


def where_mesa_has_the_api(*cases):
    """Each case begins with an API. Some builds of Mesa lack OpenGL ES 1."""
    program = harness.BUILD / "tests/gl/gl-capabilities"
    listed = harness.gemgl("run", "--", program, check=True).stdout
    return [case for case in cases
            if case[0] != "es1" or "es1 error-" not in listed]


def on_and_off(option, names, argument="", **more):
    """Scenarios pass with the option and without. Gives both outputs."""
    outputs = []
    for options, word in (([option], "bad"), ([], "good")):
        result = harness.gemgl("run", *options, "--", SCENARIOS,
                               ",".join(names), word, argument, **more)
        assert result.returncode == 0, (word, result)
        outputs.append(result.stdout)
    return outputs
