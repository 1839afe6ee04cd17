# SPDX-License-Identifier: MIT
"""The programs. Documentation/programs.md has the evidence for each finding.

A command runs in a copy of inputs/.
"""

import os
from dataclasses import dataclass, field
from enum import Enum, auto

# In place of a count: at least one.
SOME = None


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
    # The confirmed findings, as the count for each kind of object. Each must
    # be found, and any other finding fails the test.
    leaks: dict = field(default_factory=dict)
    double_deletes: dict = field(default_factory=dict)
    # The same for warnings: how many there are of each kind, without repeats.
    warnings: dict = field(default_factory=dict)
    # It would reach for the network, so it is given none.
    offline: bool = False

    def confirmed(self):
        return {f"{kind}:{each}": count
                for kind, counts in (("leak", self.leaks),
                                     ("double-delete", self.double_deletes))
                for each, count in counts.items()}


def some_of(*objects):
    return dict.fromkeys(objects, SOME)


PYTHON = "/usr/bin/python3"
JARS = "/usr/share/java/lwjgl"
NO_SANDBOX = "--no-sandbox" if os.geteuid() == 0 else ""

PROGRAMS = [
    Program("mpv", "mpv",
            "mpv --no-config --quiet --vo=gpu --gpu-context=x11egl --gpu-sw"
            " --keep-open --script=screenshot.lua --screenshot-format=png"
            " av://lavfi:testsrc=duration=2:size=320x240", Picture.FILE,
            leaks={"sync": 2}),
    Program("gtk4", "gtk-4-examples",
            "env GSK_RENDERER=gl gtk4-demo --run=flowbox", Picture.STILL,
            leaks={"texture": SOME, "program": 48, "context": 1}),
    Program("qt-quick",
            "qml-qt6 qml6-module-qtquick qml6-module-qtquick-window"
            " qml6-module-qtqml-workerscript qt6-qpa-plugins",
            # With a random seed, a few pixels vary on plain Mesa too.
            "env QT_HASH_SEED=0 /usr/lib/qt6/bin/qml scene.qml", Picture.FILE),
    Program("neverball", "neverball", "/usr/games/neverball", Picture.MOVING,
            leaks={"texture": 58, "buffer": 57}),
    Program("chromium-bsu", "chromium-bsu",
            "/usr/games/chromium-bsu --window --noaudio", Picture.MOVING,
            leaks={"texture": 3, "buffer": 1}, double_deletes={"texture": 10}),
    Program("billard-gl", "billard-gl faketime",
            "faketime -f '2020-01-01 00:00:00' /usr/games/billard-gl",
            Picture.STILL, leaks={"texture": 459, "display list": 968}),
    Program("love", "love", "love love", Picture.FILE),
    Program("godot", "godot3-runner",
            "godot3-runner --audio-driver Dummy --path godot", Picture.FILE,
            leaks={"texture": 25, "buffer": 15, "framebuffer": 67,
                   "vertex array": 7},
            double_deletes={"texture": 1, "buffer": 1, "vertex array": 1}),
    Program("openscad", "openscad",
            "openscad -o picture.png --imgsize=320,240 model.scad",
            Picture.FILE,
            leaks={"texture": 1, "renderbuffer": 3, "framebuffer": 2,
                   "shader": 2, "program": 1, "ARB program": 2}),
    Program("chromium", "chromium",
            f"chromium {NO_SANDBOX} --headless --user-data-dir=profile"
            " --no-first-run --disable-background-networking"
            " --disable-component-update --enable-gpu --use-angle=gl"
            " --ignore-gpu-blocklist --window-size=500,400"
            " --screenshot=picture.png webgl.html", Picture.FILE,
            leaks=some_of("texture", "renderbuffer", "buffer", "framebuffer",
                          "vertex array", "sampler", "shader", "program",
                          "transform feedback", "surface"),
            offline=True),
    Program("firefox", "firefox-esr",
            "firefox-esr --profile firefox --kiosk webgl.html", Picture.STILL,
            leaks={"texture": 1, "framebuffer": 1},
            double_deletes={"renderbuffer": 1}, offline=True),
    Program("yagv", "yagv", "yagv part.gcode", Picture.STILL,
            leaks={"texture": 1, "buffer": 22}, warnings={"race": 4}),
    Program("bouncy", "bouncy", "/usr/games/bouncy", Picture.STILL,
            leaks={"texture": 11, "display list": 33}),
    Program("moderngl", "python3-moderngl-window", f"{PYTHON} cube.py",
            Picture.FILE, warnings={"gl-error": 1}),
    Program("lwjgl", "liblwjgl-java default-jre x11-xserver-utils",
            "java -Duser.home=. -Djava.library.path=/usr/lib/jni"
            f" -cp {JARS}.jar:{JARS}_util.jar:{JARS}_test.jar"
            " org.lwjgl.test.opengl.Gears", Picture.MOVING,
            leaks={"display list": 3}),
]
