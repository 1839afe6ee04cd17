# SPDX-License-Identifier: MIT
"""Reduces the parameters of a command on an image to struct image_call."""

import re

from registry import Command

# From a parameter to its member.
MEMBERS = {"texture": "name", "renderbuffer": "name", "lod": "level",
           "imageSize": "image_size", "internalFormat": "internalformat",
           **{same: same for same in """
               texunit target level border levels samples width height depth
               internalformat format type""".split()}}


def members(command: Command, form: str) -> dict[str, str]:
    named = command.has("texture") or command.has("renderbuffer")
    creates = command.has("target") or re.fullmatch(
        "NamedRenderbuffer.*EXT", command.name)
    way = ("ON_UNIT" if command.has("texunit") else "BOUND" if not named
           else "NAMED_EXT" if creates else "NAMED")
    dimensions = sum(map(command.has, ("width", "height", "depth")))
    return {"form": form, "way": f"IMAGE_{way}", "dimensions": str(dimensions),
            **{MEMBERS[p.name]: p.name for p in command.parameters
               if p.name in MEMBERS}}


def initializer(values: dict[str, str]) -> str:
    return "{ " + ", ".join(f".{member} = {value}"
                            for member, value in values.items()) + " }"
