# SPDX-License-Identifier: MIT
"""Finds the lines that the programs mark with "@name"."""


def place(path, name):
    """As a report shows it: "file:line)"."""
    [number] = [number for number, line
                in enumerate(path.read_text().split("\n"), 1)
                if line.endswith(f" @{name}")]
    return f"{path.name}:{number})"
