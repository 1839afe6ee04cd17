// SPDX-License-Identifier: MIT
/* C++ names, inlining and exceptions. Linked with scenario.c. */
#include <stdexcept>

extern "C" {
#include "scenario.h"
}

namespace engine
{
struct Mesh {
	GLuint buffer;

	__attribute__((always_inline)) explicit Mesh(int size)
	{
		glCreateBuffers(1, &buffer); /* @constructor */
		glNamedBufferData(buffer, size, nullptr, GL_STATIC_DRAW);
	}
};
}

SCENARIO(objects)
{
	auto load = [bad] {
		engine::Mesh mesh(128); /* @in-lambda */

		if (bad)
			throw std::runtime_error("no such file");
		glDeleteBuffers(1, &mesh.buffer);
	};

	try {
		load();
	} catch (const std::runtime_error &) {
		puts("caught");
	}
}
