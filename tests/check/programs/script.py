# SPDX-License-Identifier: MIT
"""Leaks through ctypes, which releases the GIL, while another thread runs."""

import ctypes
import threading

egl = ctypes.CDLL("libEGL.so.1")
gl = ctypes.CDLL("libOpenGL.so.0")
egl.eglGetPlatformDisplay.restype = ctypes.c_void_p
egl.eglCreateContext.restype = ctypes.c_void_p
SURFACELESS, OPENGL_API, TEXTURE_2D = 0x31DD, 0x30A2, 0x0DE1


def open_context():
    display = ctypes.c_void_p(
        egl.eglGetPlatformDisplay(SURFACELESS, None, None))
    assert egl.eglInitialize(display, None, None)
    assert egl.eglBindAPI(OPENGL_API)
    context = ctypes.c_void_p(egl.eglCreateContext(display, None, None, None))
    assert egl.eglMakeCurrent(display, None, None, context)


class Texture:
    def __init__(self):
        self.name = ctypes.c_uint()
        gl.glGenTextures(1, ctypes.byref(self.name))  # @script-texture
        gl.glBindTexture(TEXTURE_2D, self.name)

    def release(self):
        gl.glDeleteTextures(1, ctypes.byref(self.name))


def tiles(count):
    for _ in range(count):
        yield Texture()  # @script-tile


def load_é网():
    return Texture()  # @script-font


def churn(done):
    while not done.wait(0.0001):
        eval("[str(number) for number in range(20)]")


def main():
    done = threading.Event()
    threading.Thread(target=churn, args=[done], daemon=True).start()
    open_context()
    list(tiles(300))  # @script-tiles
    load_é网()
    done.set()


if __name__ == "__main__":
    main()
