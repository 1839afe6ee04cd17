#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Usage: embed.py FILE NAME. Prints an ASCII file as a C string constant."""

import json
import sys


def main(path: str, name: str) -> None:
    print(f"static const char {name}[] =")
    with open(path, encoding="ascii") as lines:
        for line in lines:
            if "SPDX-License-Identifier" not in line:
                print("\t" + json.dumps(line))
    print("\t;")


if __name__ == "__main__":
    main(*sys.argv[1:])
