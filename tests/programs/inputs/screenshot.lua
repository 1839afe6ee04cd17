-- SPDX-License-Identifier: MIT
-- For mpv: has the GPU draw the last frame into a file, and quits.
mp.observe_property("eof-reached", "bool", function(_, reached)
	if reached then
		mp.commandv("screenshot-to-file", "picture.png", "window")
		mp.command("quit")
	end
end)
