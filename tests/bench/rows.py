# SPDX-License-Identifier: MIT
"""The benchmark's rows: what each compares, and its target on each device.

A measure is an argument of gl-bench. It runs under "gemgl run", or as its
prefix says: "mesa/" on plain Mesa, "objects/" with "--objects all", and
"check/" under "gemgl check".
"""

from dataclasses import dataclass

SIZES = {"64B": 64, "4KiB": 4 << 10, "64KiB": 64 << 10, "1MiB": 1 << 20,
         "64MiB": 64 << 20}
CYCLE_TARGETS = {"64B": (0.2, 1.0), "4KiB": (0.5, 1.1), "64KiB": (0.6, 0.85),
                 "1MiB": (0.8, 0.7), "64MiB": (0.2, 0.32)}
# Ten million operations would take a quarter of an hour under emulation.
MIXED_OPERATIONS = {"embedded": 10_000_000, "kernel": 1_000_000}


@dataclass
class Row:
    name: str
    meaning: str
    measure: str
    peer: str | None = None
    target: float | None = None
    at_least: bool = False
    # The result is the difference in milliseconds, not the ratio.
    difference: bool = False
    # Counts and sizes repeat, so one run is enough.
    timed: bool = True


def against_mesa(name: str, measure: str, target: float | None) -> Row:
    return Row(name, "cost / Mesa", measure,
               "mesa/" + measure.rpartition("/")[2], target)


FRAME_ROWS = [
    against_mesa("arrays", "arrays:0", 1.02),
    against_mesa("pointers", "pointers:0", 1.03),
    against_mesa("range", "range:0", 1),
    against_mesa("range-draw", "range:1", None),
    against_mesa("uniforms", "uniforms:0", 1),
    against_mesa("uniforms-draw", "uniforms:1", None),
    against_mesa("map", "map:0", 1),
    against_mesa("texture", "objects/texture:0", 1.15),
    against_mesa("check-command", "check/command:0", None),
    against_mesa("check-probe", "check/command:1", None),
    against_mesa("check-arrays", "check/arrays:0", 1.5),
    against_mesa("check-pointers", "check/pointers:0", 1.6),
    against_mesa("check-indices", "check/indices:0", 1.05),
    against_mesa("check-rescan", "check/indices:1", None),
    against_mesa("check-map", "check/map:0", 4),
    against_mesa("check-ring", "check/ring:0", 1.5),
    against_mesa("check-ring-pixels", "check/ring:1", None),
    against_mesa("check-cycle", "check/cycle:64", 4),
    against_mesa("check-scattered", "check/scattered:100000", 2.5),
]


def count(name: str, meaning: str, measure: str, target: float | None) -> Row:
    return Row(name, meaning, measure, target=target, timed=False)


def rows_for(device: str) -> list[Row]:
    kernel = device == "kernel"
    mixed = MIXED_OPERATIONS[device]
    rows = [against_mesa("names", "names:1000", 0.25)]
    rows += [against_mesa(f"cycle-{label}", f"cycle:{size}",
                          CYCLE_TARGETS[label][kernel])
             for label, size in SIZES.items()]
    rows += [
        against_mesa("scattered", "scattered:100000", 1.2 if kernel else 0.5),
        against_mesa("draw", "draw:0", 1.3 if kernel else 1.1),
    ]
    rows += [Row(f"memcpy-{label}", "cycle / memcpy", f"cycle:{size}",
                 f"mesa/memcpy:{size}", 1.2 if size >= 1 << 20 else None)
             for label, size in SIZES.items()]
    if kernel:
        rows += [Row(f"vgem-{label}", "cycle / vgem", f"cycle:{size}",
                     f"mesa/vgem:{size}") for label, size in SIZES.items()]
        rows += [
            count("calls-names", "system calls", "calls-names:1000", 0),
            count("calls-cycle", "system calls", "calls-cycle:64", 2),
            count("calls-batch", "system calls to delete 100,000",
                  "calls-batch:100000", None),
        ]
    else:
        rows += FRAME_ROWS
        rows += [Row("threads", "rate of two / one", "threads:1", "threads:2",
                     1.7, at_least=True)]
    return rows + [
        Row("million", "cost at 1,000,000 / 100,000", "scattered:1000000",
            "scattered:100000", 1.5 if kernel else None),
        Row("high-name", "binding 0xfffffff0 / 1", "bind:0xfffffff0", "bind:1",
            1),
        Row("crowd", "delete among 20,000 arrays / none", "delete-among:20000",
            "delete-among:0"),
        Row("startup", "ms more than Mesa", "startup:0", "mesa/startup:0", 5,
            difference=True),
        count("overhead", "bytes a buffer beyond contents", "overhead:100000",
              1024),
        count("mixed-peak", "resident / (1.25 live + cache)",
              f"mixed-peak:{mixed}", 1),
        count("mixed-left", "MiB resident after the deletes",
              f"mixed-left:{mixed}", None),
    ]
