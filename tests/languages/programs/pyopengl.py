# SPDX-License-Identifier: MIT
"""Leaks a texture through PyOpenGL."""

from OpenGL import EGL, GL

SURFACELESS = 0x31DD


def load_icon():
    GL.glBindTexture(GL.GL_TEXTURE_2D, GL.glGenTextures(1))  # @icon


display = EGL.eglGetPlatformDisplayEXT(SURFACELESS, None, None)
EGL.eglInitialize(display, None, None)
EGL.eglBindAPI(EGL.EGL_OPENGL_API)
EGL.eglMakeCurrent(display, None, None,
                   EGL.eglCreateContext(display, None, None, None))
load_icon()
