# SPDX-License-Identifier: MIT
"""Debian has no program on moderngl, so this one drives moderngl-window."""

import moderngl_window
from moderngl_window import geometry, screenshot


class Cube(moderngl_window.WindowConfig):
    window_size = 320, 240
    vsync = False

    def __init__(self, **arguments):
        super().__init__(**arguments)
        self.cube = geometry.cube()
        self.program = self.ctx.program(
            vertex_shader="""#version 330
                in vec3 in_position; out vec3 tint;
                void main() {
                    tint = in_position + 0.5;
                    gl_Position = vec4(in_position + 0.4 * in_position.zzx, 1);
                }""",
            fragment_shader="""#version 330
                in vec3 tint; out vec4 color;
                void main() { color = vec4(tint, 1); }""")

    def render(self, time, frame_time):
        self.cube.render(self.program)
        if self.wnd.frames == 30:
            screenshot.create(self.wnd.fbo, name="picture.png")
            self.cube.release()
            self.program.release()
            self.wnd.close()


moderngl_window.run_window_config(Cube)
