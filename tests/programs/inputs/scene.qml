// SPDX-License-Identifier: MIT
import QtQuick

Window {
    id: window
    property int frame: 0
    width: 320; height: 240; visible: true

    onFrameSwapped: {
        if (frame < 60) {
            frame++
            if (frame === 60)
                scene.grabToImage(grab => {
                    grab.saveToFile("picture.png")
                    Qt.quit()
                })
        }
    }

    Rectangle {
        id: scene
        anchors.fill: parent
        color: "ivory"

        // Each change of the model makes the items, and their layers, anew.
        Repeater {
            model: 3 + window.frame % 4
            Rectangle {
                x: 20 + 45 * index; y: 60; width: 70; height: 90; radius: 12
                rotation: window.frame + 10 * index
                color: Qt.hsla(index / 7, 0.7, 0.5, 0.8)
                layer.enabled: true
                Text { anchors.centerIn: parent; text: "Item " + index }
            }
        }
    }
}
