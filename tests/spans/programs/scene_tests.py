# SPDX-License-Identifier: MIT
"""Tests for pytest to run. Those with "bad" in their names must fail."""

import ctypes
import unittest
from ctypes import byref, c_uint, c_void_p

import pytest
import pytest_gemgl

EGL = ctypes.CDLL("libEGL.so.1")
GL = ctypes.CDLL("libOpenGL.so.0")
EGL.eglGetPlatformDisplay.restype = EGL.eglCreateContext.restype = c_void_p
SURFACELESS, OPENGL_API, STATIC_DRAW = 0x31DD, 0x30A2, 0x88E4


def make_buffer(size):
    name = c_uint()
    GL.glCreateBuffers(1, byref(name))
    GL.glNamedBufferData(name, ctypes.c_ssize_t(size), None, STATIC_DRAW)
    return name


def delete(name):
    GL.glDeleteBuffers(1, byref(name))


@pytest.fixture(scope="session", autouse=True)
def context():
    display = c_void_p(EGL.eglGetPlatformDisplay(SURFACELESS, None, None))
    EGL.eglInitialize(display, None, None)
    EGL.eglBindAPI(OPENGL_API)
    made = c_void_p(EGL.eglCreateContext(display, None, None, None))
    EGL.eglMakeCurrent(display, None, None, made)
    yield
    EGL.eglMakeCurrent(display, None, None, None)
    EGL.eglDestroyContext(display, made)


@pytest.fixture(scope="module", params=[1000, 2000])
def atlas(request):
    name = make_buffer(request.param)
    yield
    delete(name)


@pytest.fixture(scope="module")
def faulty_font():
    name = make_buffer(3000)
    yield
    delete(name)
    delete(name)


@pytest.fixture(scope="module")
def cache():
    names = []
    yield names
    for name in names:
        delete(name)


@pytest.fixture
def mesh():
    name = make_buffer(10)
    yield name
    delete(name)


@pytest.fixture
def forgetful():
    make_buffer(11)  # @fixture


class Wrapper:
    def __init__(self):
        self.name, self.cycle = make_buffer(12), self

    def __del__(self):
        delete(self.name)


@pytest.fixture
def wrapper():
    return Wrapper()


def test_tidy(mesh, atlas):
    pass


def test_first_to_ask(request):
    request.getfixturevalue("faulty_font")


def test_fills_cache(cache):
    with pytest_gemgl.shared("cache"):
        cache.append(make_buffer(13))


def test_collected(wrapper):
    Wrapper()


def test_warns():
    GL.glEnable(0)


@pytest.mark.parametrize("size", [256, 16], ids=["bad <é>", "small"])
def test_sizes(size):
    name = make_buffer(size)  # @large
    if size < 100:
        delete(name)


def test_bad_fixture(forgetful):
    pass


def test_bad_delete(mesh):
    delete(mesh)  # @delete


def test_bad_anyway():
    make_buffer(14)
    assert not "its own failure"


@pytest.mark.xfail
def test_known():
    make_buffer(15)


class Classic(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.name = make_buffer(4000)

    @classmethod
    def tearDownClass(cls):
        delete(cls.name)

    def test_first(self):
        pass

    def test_last(self):
        pass
