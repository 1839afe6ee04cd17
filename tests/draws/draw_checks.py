# SPDX-License-Identifier: MIT
"""Runs the scenarios in draws/, many in one process."""

import re

from harness import BUILD, check, equal

DRAWS = BUILD / "tests/draws/scenarios"


def run(kind, names, *arguments, options=(), command="check"):
    """Looks for one kind of warning. Those join .findings and .kinds."""
    result = check(DRAWS, ",".join(names), *arguments, command=command,
                   options=["--leaks=none", f"--warnings={kind}", *options])
    result.findings = result.findings + result.report["warnings"]
    result.kinds = [finding["kind"] for finding in result.findings]
    return result


def functions(finding, role="at"):
    return [frame["function"] for frame in finding["stacks"][role]]


def number_of(finding, role="at"):
    """What call_by_number() has spelled in that stack."""
    digits = [name[-1] for name in functions(finding, role)
              if name.startswith("digit_")]
    return int("".join(digits), 4)


def caught(kind, messages, **more):
    """Each scenario gives its one message, and its corrected twin none.

    In a message, # stands for an object's name. The result has the findings
    by scenario.
    """
    good = run(kind, messages, "good", **more)
    assert (good.returncode, good.kinds) == (0, []), good.stderr
    bad = run(kind, messages, "bad", **more)
    assert bad.returncode == 0, bad.stderr
    found = {}
    for name, message in messages.items():
        own = [each for each in bad.findings if name in functions(each)]
        pattern = re.escape(message).replace(r"\#", r"\d+")
        assert len(own) == 1 and re.fullmatch(pattern, own[0]["message"]), (
            name, [each["message"] for each in own])
        found[name] = own[0]
    equal(bad.kinds, [kind] * len(messages))
    return found
