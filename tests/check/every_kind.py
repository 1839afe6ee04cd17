# SPDX-License-Identifier: MIT
"""What the report of programs/kinds.c must say, on any device."""

from harness import equal, mark

MISTAKES = ("leak,double-delete,unknown-delete,bind-deleted,no-context,"
            "wrong-context,held")
ROLES = {"leak": "created", "held": "deleted"}


def passes_through(stack, name):
    return mark(name) in [(frame["file"], frame["line"]) for frame in stack]


def mistake_of(finding):
    stack = finding["stacks"][ROLES.get(finding["kind"], "at")]
    word = finding["object"].lower().replace(" ", "_")
    assert any(frame["function"].endswith("_" + word) for frame in stack), word
    if passes_through(stack, "kind-wrong-context"):
        equal((finding["kind"], finding["likely_owner"]),
              ("unknown-delete", "other-context"))
        assert passes_through(finding["stacks"]["owner"], "kind-owner")
        assert finding["stacks"]["owner_context"]
        return "wrong-context"
    assert passes_through(stack, "kind-" + finding["kind"]), finding["message"]
    if finding["kind"] == "double-delete":
        assert passes_through(finding["stacks"]["deleted"],
                              "kind-first-delete")
    if finding["kind"] == "leak":
        equal(finding["count"], 3)
        assert finding["labels"] in ([], [finding["object"]])
    return finding["kind"]


def verify(report, output):
    """The program prints each mistake that it makes."""
    made = set(output.splitlines())
    found = {f"{mistake_of(finding)},{finding['object']}"
             for finding in report["findings"]}
    equal((sorted(made - found), sorted(found - made)), ([], []))
    assert len(made) >= 60, made
    assert sum(bool(finding["labels"]) for finding in report["findings"]) >= 11
