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


COMMANDS = [
    Command("sites", "call sites that leak nothing",
            partial(call_sites, leaks=False), 20_000, 2),
    Command("sites-leaking", "call sites that each leak",
            partial(call_sites, leaks=True), 20_000, 2),
]
