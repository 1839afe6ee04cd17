#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Usage: embed.py FILE NAME. Prints an ASCII file as a C string constant.

NAME_SHA256 is the digest by which a page's security policy can allow it.
"""

import base64
import hashlib
import json
import sys


def main(path: str, name: str) -> None:
    with open(path, encoding="ascii") as file:
        lines = [line for line in file
                 if "SPDX-License-Identifier" not in line]
    digest = hashlib.sha256("".join(lines).encode()).digest()
    print(f'#define {name.upper()}_SHA256 '
          f'"{base64.b64encode(digest).decode()}"')
    print(f"static const char {name}[] =")
    for line in lines:
        # Two question marks could begin a trigraph.
        print("\t" + json.dumps(line).replace("?", "\\?"))
    print("\t;")


if __name__ == "__main__":
    main(*sys.argv[1:])
