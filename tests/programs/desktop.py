# SPDX-License-Identifier: MIT
"""An X server with no window manager, and what a user would do at it."""

import os
import subprocess

from Xlib import X, display, error
from Xlib.protocol.event import ClientMessage

WIDTH, HEIGHT = 800, 600


class Desktop:
    def __init__(self, folder):
        self.frame_file = folder / "Xvfb_screen0"
        ready, writer = os.pipe()
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", str(writer), "-fbdir", folder, "-noreset",
             "-nolisten", "tcp", "-nocursor",
             "-screen", "0", f"{WIDTH}x{HEIGHT}x24"],
            pass_fds=[writer], stderr=subprocess.DEVNULL)
        os.close(writer)
        with open(ready) as answer:
            self.name = f":{int(answer.readline())}"
        self.connection = display.Display(self.name)

    def close(self):
        self.connection.close()
        self.server.terminate()
        self.server.wait()

    def picture(self):
        """The screen as a PPM file."""
        pixels = self.frame_file.read_bytes()[-WIDTH * HEIGHT * 4:]
        rgb = bytearray(WIDTH * HEIGHT * 3)
        for channel in range(3):
            rgb[channel::3] = pixels[2 - channel::4]
        return b"P6 %d %d 255\n" % (WIDTH, HEIGHT) + rgb

    def press_close_buttons(self):
        atom = self.connection.intern_atom
        delete = atom("WM_DELETE_WINDOW")
        for window in self.connection.screen().root.query_tree().children:
            try:
                if (window.get_attributes().map_state == X.IsViewable
                        and delete in window.get_wm_protocols()):
                    window.send_event(ClientMessage(
                        window=window, client_type=atom("WM_PROTOCOLS"),
                        data=(32, [delete, X.CurrentTime, 0, 0, 0])),
                        onerror=error.CatchError())
            except error.BadWindow:
                continue
        self.connection.sync()
