# SPDX-License-Identifier: MIT
"""Runs the cases in calls/, many in one process."""

from harness import BUILD, check

CASES = BUILD / "tests/calls/cases"
LINKED = BUILD / "tests/calls/cases-linked"


def run(platform, names, *options, program=CASES, command="check"):
    result = check(program, platform, ",".join(names), command=command,
                   options=["--leaks=none", *options])
    assert result.returncode != 99, result.stderr
    result.warnings = result.report["warnings"]
    return result


def functions(finding, role="at"):
    return [frame["function"] for frame in finding["stacks"][role]]


def case_of(finding):
    """The function that cases.c ran, or else the innermost."""
    names = functions(finding)
    return names[names.index("run") - 1] if "run" in names else names[0]
