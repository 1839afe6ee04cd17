# SPDX-License-Identifier: MIT
# Debian 12's pluggy has no types.
# mypy: allow-untyped-decorators
"""Fails each test that leaks GL objects or misuses GL.

    gemgl check -- pytest -p pytest_gemgl

Outside `gemgl check` it does nothing. This file stands alone, so it can be
copied into a project or a virtual environment.
"""

from __future__ import annotations

import contextlib
import ctypes
import gc
import os
import warnings
from typing import Any, Generator, Iterator, NamedTuple

import pytest
from _pytest import runner

_SPAN_SHARED = 1
_Wrapper = Generator[None, Any, None]


class _CVerdict(ctypes.Structure):
    _fields_ = [("findings", ctypes.c_uint64),
                ("warnings", ctypes.c_uint64),
                ("misuses", ctypes.c_uint64),
                ("leaked_objects", ctypes.c_uint64),
                ("leaked_bytes", ctypes.c_uint64),
                ("text", ctypes.c_void_p)]


class _Verdict(NamedTuple):
    findings: int = 0
    leaked_objects: int = 0
    text: str = ""


# The checker is preloaded, so this process has its functions already.
_process = ctypes.CDLL(None, use_errno=True) if os.name == "posix" else None


def _begin(name: str, flags: int = 0) -> int:
    begin = getattr(_process, "gemgl_span_begin", None)
    if not begin:
        return 0
    begin.restype = ctypes.c_uint64
    return int(begin(name.encode(errors="backslashreplace"), flags))


def _end(span: int) -> None:
    if span and _process:
        _process.gemgl_span_end(ctypes.c_uint64(span))


def _judge(span: int) -> _Verdict:
    found = _CVerdict()
    if not span or not _process:
        return _Verdict()
    if _process.gemgl_span_judge(ctypes.c_uint64(span), ctypes.byref(found)):
        warnings.warn("gemgl could not judge this test: "
                      + os.strerror(ctypes.get_errno()))
    text = ctypes.string_at(found.text).decode() if found.text else ""
    _process.free(ctypes.c_void_p(found.text))
    return _Verdict(found.findings, found.leaked_objects, text.rstrip())


@contextlib.contextmanager
def shared(name: str) -> Iterator[None]:
    """For what outlives the test that first needs it, such as a cache.

    It is a context manager, and also a decorator.
    """
    span = _begin(name, _SPAN_SHARED)
    try:
        yield
    finally:
        _end(span)


def _blame(report: pytest.TestReport, text: str) -> None:
    is_expected = hasattr(report, "wasxfail")
    if report.failed or (is_expected and report.skipped):
        report.sections.append(("gemgl", text))
    else:
        report.outcome = "skipped" if is_expected else "failed"
        report.longrepr = text


class _Judge:
    """Keeps a span open from each test's set-up to its tear-down."""

    def __init__(self) -> None:
        self.span = 0
        self.verdict = _Verdict()
        self.tearing_down: pytest.Item | None = None
        # The report of the test's outcome can be changed until it is logged.
        self.outcome: pytest.TestReport | None = None
        self.is_logged = False

    def finish_test(self) -> None:
        item, self.tearing_down = self.tearing_down, None
        if not item:
            return
        self.verdict = _judge(self.span)
        if self.verdict.leaked_objects:
            # A wrapper may delete its object once nothing refers to it.
            (getattr(item, "funcargs", None) or {}).clear()
            gc.collect()
            self.verdict = _judge(self.span)
        _end(self.span)

    def pytest_report_header(self) -> str:
        return "gemgl: each test is checked"

    def pytest_runtest_protocol(self, item: pytest.Item,
                                nextitem: pytest.Item | None) -> bool:
        """As pytest's own, but it logs only when the verdict is known."""
        # pytest would now ask the plugins before this one, from last to first.
        others = item.config.hook.pytest_runtest_protocol.get_hookimpls()
        ours = [other.plugin for other in others].index(self)
        arguments = {"item": item, "nextitem": nextitem}
        for other in reversed(others[:ours]):
            if other.plugin is runner:
                break
            if other.function(*map(arguments.get, other.argnames)) is not None:
                return True
        hook = item.ihook
        hook.pytest_runtest_logstart(nodeid=item.nodeid,
                                     location=item.location)
        for report in runner.runtestprotocol(item, False, nextitem):
            hook.pytest_runtest_logreport(report=report)
        hook.pytest_runtest_logfinish(nodeid=item.nodeid,
                                      location=item.location)
        return True

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_setup(self, item: pytest.Item) -> _Wrapper:
        self.span = _begin(item.nodeid)
        yield

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_teardown(self, item: pytest.Item) -> _Wrapper:
        self.tearing_down = item
        yield
        self.finish_test()

    @pytest.hookimpl(hookwrapper=True)
    def pytest_fixture_setup(self, fixturedef: Any) -> _Wrapper:
        if fixturedef.scope == "function":
            yield
            return
        name = f"{fixturedef.scope} fixture {fixturedef.argname}"
        teardown = contextlib.ExitStack()

        def begin_teardown() -> None:
            # The last test must not be judged after more than the others.
            self.finish_test()
            teardown.enter_context(shared(name))

        # Finalizers run in reverse, so these two go round the fixture's own.
        fixturedef.addfinalizer(teardown.close)
        with shared(name):
            yield
        fixturedef.addfinalizer(begin_teardown)

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_makereport(self) -> _Wrapper:
        report = (yield).get_result()
        if report.when != "teardown":
            self.outcome, self.is_logged = report, False
            return
        verdict, self.verdict = self.verdict, _Verdict()
        if not verdict.findings or not self.outcome:
            return
        if not self.is_logged:
            _blame(self.outcome, verdict.text)
        elif not hasattr(self.outcome, "wasxfail"):
            _blame(report, verdict.text)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.is_logged |= report is self.outcome


def pytest_configure(config: pytest.Config) -> None:
    trial = _begin("pytest")
    _end(trial)
    if trial:
        config.pluginmanager.register(_Judge(), "gemgl-judge")
