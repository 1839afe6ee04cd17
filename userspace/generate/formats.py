# SPDX-License-Identifier: MIT
"""Reads the sizes of internal formats out of their names."""

import re

CHANNELS = {"R": 1, "G": 1, "B": 1, "A": 1, "E": 1, "SR": 1, "RG": 2, "SRG": 2,
            "RGB": 3, "SRGB": 3, "RGBA": 4, "BGRA": 4, "ALPHA": 1, "DEPTH": 1,
            "DEPTH_COMPONENT": 1, "STENCIL": 1, "STENCIL_INDEX": 1,
            "LUMINANCE": 1, "SLUMINANCE": 1, "INTENSITY": 1,
            "LUMINANCE_ALPHA": 2}
PART = rf"({'|'.join(CHANNELS)})(\d+)(?:F|I|UI)?"
SIZED = rf"{PART}(_{PART})*(_SNORM)?(_EXT|_OES|_ARB)?"

# A pattern, and the bits, width and height of a block. The first match wins.
SPECIAL: list[tuple[str, tuple[int, int, int]]] = [
    ("RGB565(_OES)?", (16, 1, 1)),
    (".*_FXT1_3DFX", (128, 8, 4)),
    ("COMPRESSED_.*(_DXT1_|RGTC1|LATC1|R11_EAC|RGB8_ETC2|ALPHA1_ETC2).*"
     "|ETC1_RGB8_OES|RGB4?_S3TC", (64, 4, 4)),
    ("COMPRESSED_.*(_DXT[35]_|RGTC2|LATC2|_EAC|BPTC).*|RGBA4?_S3TC"
     "|COMPRESSED_LUMINANCE_ALPHA_3DC_ATI", (128, 4, 4)),
]
# Mesa has this format, and gl.xml does not.
UNREGISTERED = {"GL_COMPRESSED_LUMINANCE_ALPHA_3DC_ATI": 0x8837}


def _block(name: str) -> tuple[int, int, int] | None:
    for pattern, block in SPECIAL:
        if re.fullmatch(pattern, name):
            return block
    if match := re.fullmatch(r"COMPRESSED_.*_ASTC_(\d+)x(\d+)(_KHR)?", name):
        return 128, int(match[1]), int(match[2])
    if re.fullmatch(SIZED, name):
        return sum(CHANNELS[channels] * int(bits)
                   for channels, bits in re.findall(PART, name)), 1, 1
    return None


def names(enums: dict[str, int]) -> list[str]:
    """Those of the formats that have a size."""
    return [name for name in enums if _block(name.removeprefix("GL_"))]


def rows(enums: dict[str, int]) -> list[str]:
    """The initializers of gl/images/format.c's table, sorted by value."""
    found = {}
    for name, value in {**enums, **UNREGISTERED}.items():
        if block := _block(name.removeprefix("GL_")):
            legacy = int(bool(re.search("LUMINANCE|INTENSITY", name)))
            found[value] = (f"{{ {value:#x}, {{ {str(block)[1:-1]} }}, "
                            f"{legacy} }}, /* {name} */")
    return [found[value] for value in sorted(found)]
