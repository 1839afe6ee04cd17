# SPDX-License-Identifier: MIT
"""Counts a suite's TAP. Only a planned, plain "ok" is a pass."""

import re
from dataclasses import dataclass, field

PLAN = re.compile(r"1\.\.(\d+)\s*(#.*)?$")
RESULT = re.compile(r"(not )?ok\b\s*(\d+\b)?")
DIRECTIVE = re.compile(r"(?<!\\)#\s*(skip|todo|xfail)", re.IGNORECASE)


@dataclass
class Tally:
    passed: int = 0
    failures: list[str] = field(default_factory=list)


def tally(output: str, status: int) -> Tally:
    """Indented and commented lines, such as subtests, are not counted."""
    counts = Tally()
    plans = []
    seen = 0
    for line in output.split("\n"):
        if plan := PLAN.match(line):
            plans.append(int(plan[1]))
        elif result := RESULT.match(line):
            seen += 1
            if result[1] or DIRECTIVE.search(line):
                counts.failures.append(line)
            elif result[2] and int(result[2]) != seen:
                counts.failures.append(f"expected test {seen}, got: {line}")
            else:
                counts.passed += 1
        elif line.startswith("Bail out!"):
            counts.failures.append(line)

    if len(plans) != 1:
        counts.failures.append(f"expected one plan, got {len(plans)}")
    elif plans[0] != seen or not seen:
        counts.failures.append(f"planned {plans[0]} tests, ran {seen}")
    if status < 0:
        counts.failures.append(f"killed by signal {-status}")
    elif status and not counts.failures:
        counts.failures.append(f"exit status {status}")
    return counts
