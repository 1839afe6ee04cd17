# SPDX-License-Identifier: MIT
"""Headless Chromium, driven over its debugging pipe."""

import json
import os
import subprocess


class Browser:
    def __init__(self, profile):
        commands, self._commands = os.pipe()
        replies, their_replies = os.pipe()
        # Chromium wants them as 3 and 4. Its sandbox does not start as root.
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh",
             "chromium", "--headless", "--no-sandbox", "--disable-gpu",
             "--disable-dev-shm-usage", "--disable-background-networking",
             "--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server",
             "--remote-debugging-pipe", f"--user-data-dir={profile}"],
            stdin=commands, stdout=their_replies, stderr=subprocess.DEVNULL)
        os.close(commands)
        os.close(their_replies)
        self._replies = replies
        self._pending = b""
        self._session = {}
        self.events = []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True,
                                  **target)
        for domain in "Page", "Network", "Log", "Runtime":
            self.call(f"{domain}.enable")

    def _receive(self):
        while b"\0" not in self._pending:
            more = os.read(self._replies, 1 << 16)
            assert more, "Chromium went away"
            self._pending += more
        text, self._pending = self._pending.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **params):
        request = {"id": 1, "method": method, "params": params,
                   **self._session}
        os.write(self._commands, json.dumps(request).encode() + b"\0")
        while "id" not in (reply := self._receive()):
            pass
        assert "result" in reply, reply
        return reply["result"]

    def seen(self, method):
        return [event["params"] for event in self.events
                if event["method"] == method]

    def open(self, path, width, scheme="light"):
        self.call("Emulation.setEmulatedMedia", features=[
            {"name": "prefers-color-scheme", "value": scheme}])
        self.call("Emulation.setDeviceMetricsOverride", width=width,
                  height=800, deviceScaleFactor=1, mobile=False)
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not self.evaluate('location.protocol == "file:" && '
                                'document.readyState == "complete"'):
            pass

    def evaluate(self, script):
        result = self.call("Runtime.evaluate", expression=script,
                           returnByValue=True)
        assert "exceptionDetails" not in result, result
        return result["result"].get("value")

    def texts(self, selector):
        return self.evaluate(f"[...document.querySelectorAll({selector!r})]"
                             ".map(element => element.textContent)")

    def visible(self, selector):
        return self.evaluate(f"[...document.querySelectorAll({selector!r})]"
                             ".filter(element => element.checkVisibility())"
                             ".map(element => element.textContent)")

    def boxes(self, selector):
        return self.evaluate(
            f"[...document.querySelectorAll({selector!r})].map(element =>"
            " element.getBoundingClientRect().toJSON())")

    def click(self, selector):
        self.evaluate(f"document.querySelector({selector!r})"
                      '.scrollIntoView({block: "center"})')
        box = self.boxes(selector)[0]
        for kind in "mouseMoved", "mousePressed", "mouseReleased":
            self.call("Input.dispatchMouseEvent", type=kind, button="left",
                      clickCount=1, x=box["x"] + box["width"] / 2,
                      y=box["y"] + box["height"] / 2)

    def type(self, selector, text):
        self.evaluate(f"document.querySelector({selector!r}).select()")
        self.call("Input.insertText", text=text)

    def choose(self, selector, value):
        taken = self.evaluate(
            f"(menu => (menu.value = {json.dumps(value)}, menu.dispatchEvent("
            'new Event("change", {bubbles: true})), menu.value))'
            f"(document.querySelector({selector!r}))") == value
        assert taken, f"{selector} does not offer {value!r}"

    def close(self):
        self._session = {}
        self.call("Browser.close")
        self._process.wait(60)
