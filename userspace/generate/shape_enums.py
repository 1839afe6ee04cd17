#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Usage: shape_enums.py GL_XML. Prints the names of a shape's enums."""

import re
import sys

import formats
import registry

GROUPS = ("InternalFormat", "PixelFormat", "TextureTarget", "BufferUsageARB")
# Mesa takes these, which gl.xml has in none of those groups.
UNGROUPED = ("GL_(TEXTURE_EXTERNAL_OES|YCBCR_MESA|(COMPRESSED_)?"
             "(ALPHA|INTENSITY|(RED|RG|RGBA?|S?LUMINANCE)(_ALPHA)?)(_SNORM)?)")


def main(path: str) -> None:
    known = registry.load(path)
    enums = {**known.enums, **formats.UNREGISTERED}
    names = {*formats.names(enums),
             *(name for name in enums if re.fullmatch(UNGROUPED, name)),
             *(name for group in GROUPS for name in known.groups[group])}
    # Of the names of one value, the one with no suffix is the shortest.
    chosen = {enums[name]: name for name in
              sorted(names, key=lambda name: (len(name), name), reverse=True)}
    print("#pragma once\n#define SHAPE_ENUMS \\")
    for value, name in sorted(chosen.items()):
        print(f'\t{{ {value:#x}, "{name}" }}, \\')
    print()


if __name__ == "__main__":
    main(*sys.argv[1:])
