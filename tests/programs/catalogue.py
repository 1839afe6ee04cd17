# SPDX-License-Identifier: MIT
"""The programs. Documentation/programs.md has the evidence for each finding.

A command runs in a copy of inputs/.
"""

import os
from dataclasses import dataclass
from enum import Enum, auto


class Picture(Enum):
    FILE = auto()    # It writes picture.png, and ends by itself.
    STILL = auto()   # Its window comes to rest, and is then closed.
    MOVING = auto()  # Its window never repeats, and is closed after a while.


@dataclass
class Program:
    name: str
    packages: str
    command: str
    picture: Picture
    # The objects of the confirmed findings. Any other finding fails the test.
    leaks: str = ""
    double_deletes: str = ""
    # It would reach for the network, so it is given none.
    offline: bool = False

    def confirmed(self):
        return {f"{kind}:{each}"
                for kind, objects in (("leak", self.leaks),
                                      ("double-delete", self.double_deletes))
                for each in objects.split(", ") if each}


PYTHON = "/usr/bin/python3"
JARS = "/usr/share/java/lwjgl"
NO_SANDBOX = "--no-sandbox" if os.geteuid() == 0 else ""

PROGRAMS = [
    Program("mpv", "mpv",
            "mpv --no-config --quiet --vo=gpu --gpu-context=x11egl --gpu-sw"
            " --keep-open --script=screenshot.lua --screenshot-format=png"
            " av://lavfi:testsrc=duration=2:size=320x240", Picture.FILE,
            leaks="sync"),
    Program("gtk4", "gtk-4-examples",
            "env GSK_RENDERER=gl gtk4-demo --run=flowbox", Picture.STILL,
            leaks="texture, program, context"),
    Program("qt-quick",
            "qml-qt6 qml6-module-qtquick qml6-module-qtquick-window"
            " qml6-module-qtqml-workerscript qt6-qpa-plugins",
            # With a random seed, a few pixels vary on plain Mesa too.
            "env QT_HASH_SEED=0 /usr/lib/qt6/bin/qml scene.qml", Picture.FILE),
    Program("neverball", "neverball", "/usr/games/neverball", Picture.MOVING,
            leaks="texture, buffer"),
    Program("chromium-bsu", "chromium-bsu",
            "/usr/games/chromium-bsu --window --noaudio", Picture.MOVING,
            leaks="texture, buffer", double_deletes="texture"),
    Program("billard-gl", "billard-gl faketime",
            "faketime -f '2020-01-01 00:00:00' /usr/games/billard-gl",
            Picture.STILL, leaks="texture, display list"),
    Program("love", "love", "love love", Picture.FILE),
    Program("godot", "godot3-runner",
            "godot3-runner --audio-driver Dummy --path godot", Picture.FILE,
            leaks="texture, buffer, framebuffer, vertex array",
            double_deletes="texture, buffer, vertex array"),
    Program("openscad", "openscad",
            "openscad -o picture.png --imgsize=320,240 model.scad",
            Picture.FILE, leaks="texture, renderbuffer, framebuffer, shader,"
            " program, ARB program"),
    Program("chromium", "chromium",
            f"chromium {NO_SANDBOX} --headless --user-data-dir=profile"
            " --no-first-run --disable-background-networking"
            " --disable-component-update --enable-gpu --use-angle=gl"
            " --ignore-gpu-blocklist --window-size=500,400"
            " --screenshot=picture.png webgl.html", Picture.FILE,
            leaks="texture, renderbuffer, buffer, framebuffer, vertex array,"
            " sampler, shader, program, transform feedback, surface",
            offline=True),
    Program("firefox", "firefox-esr",
            "firefox-esr --profile firefox --kiosk webgl.html", Picture.STILL,
            leaks="texture, framebuffer", double_deletes="renderbuffer",
            offline=True),
    Program("yagv", "yagv", "yagv part.gcode", Picture.STILL,
            leaks="texture, buffer"),
    Program("bouncy", "bouncy", "/usr/games/bouncy", Picture.STILL,
            leaks="texture, display list"),
    Program("moderngl", "python3-moderngl-window", f"{PYTHON} cube.py",
            Picture.FILE),
    Program("lwjgl", "liblwjgl-java default-jre x11-xserver-utils",
            "java -Duser.home=. -Djava.library.path=/usr/lib/jni"
            f" -cp {JARS}.jar:{JARS}_util.jar:{JARS}_test.jar"
            " org.lwjgl.test.opengl.Gears", Picture.MOVING,
            leaks="display list"),
]
