# SPDX-License-Identifier: MIT
extends Spatial

var frame = 0
var shape = MeshInstance.new()

func _ready():
	var camera = Camera.new()
	camera.translation.z = 4
	for node in [camera, DirectionalLight.new(), shape]:
		add_child(node)

func _process(_delta):
	frame += 1
	shape.mesh = CubeMesh.new() if frame % 2 else PrismMesh.new()
	shape.rotation = Vector3(0.4, frame / 40.0, 0)
	if frame == 30:
		get_viewport().get_texture().get_data().save_png("../picture.png")
		get_tree().quit()
