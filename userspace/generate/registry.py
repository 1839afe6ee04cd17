# SPDX-License-Identifier: MIT
"""Reads the commands of Khronos's gl.xml."""

from dataclasses import dataclass, field
from xml.etree import ElementTree


@dataclass(frozen=True)
class Parameter:
    name: str
    declaration: str
    names: str | None  # The class of object that it names, such as "texture".

    @property
    def names_buffer(self) -> bool:
        return self.names == "buffer"

    @property
    def is_array(self) -> bool:
        return "*" in self.declaration


@dataclass
class Command:
    name: str  # Without the "gl".
    result: str
    parameters: list[Parameter]
    alias: str | None
    makes: str | None  # The class of object that its result names.
    # The versions and extensions that have it, and the APIs that they are of.
    providers: set[str] = field(default_factory=set)
    apis: set[str] = field(default_factory=set)

    def has(self, parameter: str) -> bool:
        return any(p.name == parameter for p in self.parameters)

    @property
    def declarations(self) -> str:
        return ", ".join(p.declaration for p in self.parameters) or "void"

    @property
    def arguments(self) -> str:
        return ", ".join(p.name for p in self.parameters)


def _text(element: ElementTree.Element) -> str:
    return "".join(element.itertext())


def _command(element: ElementTree.Element) -> Command:
    name = element.findall("proto/name")[0].text or ""
    alias = element.find("alias")
    return Command(
        name=name.removeprefix("gl"),
        result=_text(element.findall("proto")[0]).removesuffix(name).strip(),
        parameters=[
            Parameter(p.findtext("name", ""), _text(p), p.get("class"))
            for p in element.findall("param")
        ],
        alias=None if alias is None else alias.attrib["name"][2:],
        makes=element.findall("proto")[0].get("class"),
    )


@dataclass
class Registry:
    commands: dict[str, Command]  # Of OpenGL and of OpenGL ES.
    extensions: set[str]
    enums: dict[str, int]
    groups: dict[str, list[str]]  # The enums of each, such as "PixelType".


def load(path: str) -> Registry:
    root = ElementTree.parse(path).getroot()
    return Registry(_commands(root), {
        extension.attrib["name"] for extension in root.findall("extensions/*")
    }, {
        enum.attrib["name"]: int(enum.attrib["value"], 0)
        for enum in root.iterfind("enums/enum")
    }, _groups(root))


def _groups(root: ElementTree.Element) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for enum in root.iterfind("enums/enum"):
        for group in enum.get("group", "").split(","):
            groups.setdefault(group, []).append(enum.attrib["name"])
    return groups


def _commands(root: ElementTree.Element) -> dict[str, Command]:
    commands = {c.name: c for c in map(_command, root.iterfind(
        "commands/command"))}

    for provider in root.findall("feature") + root.findall("extensions/*"):
        apis = provider.get("api") or provider.attrib["supported"]
        for require in provider.iterfind("require"):
            ours = set(require.get("api", apis).split("|"))
            ours &= {"gl", "glcore", "gles1", "gles2"}
            for entry in require.iterfind("command") if ours else ():
                command = commands[entry.attrib["name"][2:]]
                command.providers.add(provider.attrib["name"])
                command.apis |= ours

    for command in commands.values():
        # gl.xml leaves out that these, of ES 1, are the later core commands.
        if "GL_OES_framebuffer_object" in command.providers:
            command.alias = command.name.removesuffix("OES")
        if command.alias in commands:
            commands[command.alias].apis |= command.apis
    # A command that nothing provides is kept, so that a rule must cover it.
    elsewhere = {e.attrib["name"][2:] for e in root.iterfind(
        ".//require/command")}
    return {name: c for name, c in commands.items()
            if c.providers or name not in elsewhere}
