-- SPDX-License-Identifier: MIT
local frame, canvas, shader = 0

function love.load()
	love.window.setMode(320, 240)
	canvas = love.graphics.newCanvas(64, 64)
	shader = love.graphics.newShader([[
		vec4 effect(vec4 color, Image image, vec2 at, vec2 pixel) {
			return Texel(image, at) * vec4(at, 1.0, 1.0);
		}]])
end

function love.draw()
	frame = frame + 1
	canvas:renderTo(function() love.graphics.circle("line", 32, 32, frame / 2) end)
	love.graphics.setShader(shader)
	love.graphics.draw(canvas, 160, 20, frame / 100, 2)
	love.graphics.setShader()
	love.graphics.print("Frame " .. frame, 10, 10)
	if frame == 60 then
		love.graphics.captureScreenshot(function(image)
			local file = io.open("picture.png", "wb")
			file:write(image:encode("png"):getString())
			file:close()
			love.event.quit()
		end)
	end
end
