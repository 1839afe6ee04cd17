# SPDX-License-Identifier: MIT
"""The rows that time a whole `gemgl check`, on inputs of two sizes.

A row makes its inputs in a folder, and gives the arguments of the command.
"""

import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

PROGRAM = """
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stddef.h>

static int leaks;

static void use_buffer(void)
{
    GLuint name;

    glGenBuffers(1, &name);
    glBindBuffer(GL_ARRAY_BUFFER, name);
    glBufferData(GL_ARRAY_BUFFER, 64, NULL, GL_STATIC_DRAW);
    if (!leaks)
        glDeleteBuffers(1, &name);
}

%s

int main(int argc, char **argv)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA,
                                               NULL, NULL);

    leaks = argc > 1;
    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    if (!eglMakeCurrent(display, NULL, NULL,
                        eglCreateContext(display, NULL, NULL, NULL)))
        return 1;
    %s
}
"""


@dataclass
class Command:
    name: str
    meaning: str
    arguments: Callable[[Path, int], list[str]]
    # It also runs at a tenth of this, to show that its time is linear.
    size: int
    target_seconds: float
    # A file that it writes in the folder, whose size is a row too.
    output: str | None = None
    target_megabytes: float | None = None


def call_sites(folder: Path, count: int, leaks: bool) -> list[str]:
    program = folder / f"call-sites-{count}"
    if not program.exists():
        source = program.with_suffix(".c")
        source.write_text(PROGRAM % (
            "\n".join(f"void site{i}(void) {{ use_buffer(); }}"
                      for i in range(count)),
            "\n".join(f"site{i}();" for i in range(count))))
        subprocess.run(["cc", "-g", "-o", program, source, "-lEGL",
                        "-lOpenGL"], check=True)
    return ["--", str(program), *(["leak"] if leaks else [])]


def one_site(folder: Path, count: int) -> list[str]:
    source = folder / f"one-site-{count}.c"
    program = source.with_suffix("")
    source.write_text(PROGRAM % (
        "", f"for (int i = 0; i < {count}; i++) use_buffer();"))
    subprocess.run(["cc", "-g", "-o", program, source, "-lEGL", "-lOpenGL"],
                   check=True)
    return ["--", str(program), "leak"]


def with_suppressions(folder: Path, leaks: int, one_stack: bool) -> list[str]:
    """A line for every ten leaks, of each form in turn. None matches."""
    forms = ["leak:load{}", "leak:*mesh*{}*", "leak:label=debug {} *",
             "leak/buffer:stack=use_buffer < other{} < main",
             "*:src/file{}.c:1[0-9]"]
    path = folder / f"{leaks}.supp"
    path.write_text("".join(forms[i % len(forms)].format(i) + "\n"
                            for i in range(leaks // 10)))
    return ["--suppressions", str(path),
            *(one_site(folder, leaks) if one_stack
              else call_sites(folder, leaks, leaks=True))]


def with_file(folder: Path, count: int, option: str, name: str) -> list[str]:
    return [option, str(folder / name), *call_sites(folder, count, leaks=True)]


COMMANDS = [
    Command("sites", "call sites that leak nothing",
            partial(call_sites, leaks=False), 20_000, 2),
    Command("sites-leaking", "call sites that each leak",
            partial(call_sites, leaks=True), 20_000, 2),
    Command("suppress-one", "leaks of one stack, 1,000 suppressions",
            partial(with_suppressions, one_stack=True), 10_000, 2),
    Command("suppress-many", "leaking stacks, 1,000 suppressions",
            partial(with_suppressions, one_stack=False), 10_000, 2),
    Command("write-html", "findings, as HTML",
            partial(with_file, option="--report", name="page.html"),
            16_000, 2, "page.html", 5),
    Command("write-json", "findings, as JSON",
            partial(with_file, option="--report", name="report.json"),
            16_000, 2),
    Command("write-known", "findings, as suppressions",
            partial(with_file, option="--write-suppressions", name="known"),
            16_000, 2),
]
