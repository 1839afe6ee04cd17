# SPDX-License-Identifier: MIT
"""How a rule names a C function and what it is given. No C is written here."""

from dataclasses import dataclass
from typing import Iterator, Union

# A parameter of the command, by its name in gl.xml; a constant of C; one of
# the variables below; or the result of another call.
Argument = Union[str, "Call"]

# The buffer that the command gives by target or by name.
BUFFER, SOURCE, DESTINATION = "the_buffer", "the_source", "the_destination"
ATTACHED = "the_attached"  # The buffer whose twin Mesa was given, or NULL.
ANSWER = "the_answer"  # What Mesa's integer form of a query gave.


@dataclass(frozen=True, init=False)
class Call:
    """A function that takes the current context, and then the arguments."""

    function: str
    arguments: tuple[Argument, ...]

    def __init__(self, function: str, *arguments: Argument) -> None:
        for word in (function, *arguments):
            if isinstance(word, str) and not word.replace("_", "").isalnum():
                raise ValueError(f"'{word}' is not a name or a number")
        object.__setattr__(self, "function", function)
        object.__setattr__(self, "arguments", arguments)

    def words(self) -> Iterator[str]:
        for argument in self.arguments:
            if isinstance(argument, Call):
                yield from argument.words()
            else:
                yield argument

    def __str__(self) -> str:
        return self._text("ctx", *self.arguments)

    def _text(self, *arguments: Argument) -> str:
        return f"{self.function}({', '.join(map(str, arguments))})"


class Plain(Call):
    """A function that takes no context."""

    def __str__(self) -> str:
        return self._text(*self.arguments)
