// SPDX-License-Identifier: MIT
#include "renderer/reload.h"

#include "renderer/bindings.h"
#include "renderer/pinner.h"
#include "util/macros.h"

static void toggle_normals_twice(void)
{
	if (mesa.IsEnabled(GL_NORMAL_ARRAY)) {
		mesa.DisableClientState(GL_NORMAL_ARRAY);
		mesa.EnableClientState(GL_NORMAL_ARRAY);
	} else {
		mesa.EnableClientState(GL_NORMAL_ARRAY);
		mesa.DisableClientState(GL_NORMAL_ARRAY);
	}
}

/* Any change to the arrays makes it fetch all their buffers again. */
void mesa_reload_vertex_buffers(void)
{
	GLint enabled = 0;

	/* OpenGL ES 1 has no generic attributes. */
	if (current_pinner) {
		toggle_normals_twice();
		return;
	}
	mesa.GetVertexAttribiv(1, GL_VERTEX_ATTRIB_ARRAY_ENABLED, &enabled);
	if (enabled) {
		mesa.DisableVertexAttribArray(1);
		mesa.EnableVertexAttribArray(1);
	} else {
		mesa.EnableVertexAttribArray(1);
		mesa.DisableVertexAttribArray(1);
	}
}

void mesa_reload_textures(void)
{
	GLuint texture = 0;

	/* Unlike a bind, this is not compiled into an open display list. */
	mesa.GenTextures(1, &texture);
	mesa.DeleteTextures(1, &texture);
}

void mesa_reload_indexed(GLenum target, GLuint index, GLuint twin)
{
	static const GLenum ranges[][3] = {
		{ GL_UNIFORM_BUFFER, GL_UNIFORM_BUFFER_START,
		  GL_UNIFORM_BUFFER_SIZE },
		{ GL_SHADER_STORAGE_BUFFER, GL_SHADER_STORAGE_BUFFER_START,
		  GL_SHADER_STORAGE_BUFFER_SIZE },
		{ GL_ATOMIC_COUNTER_BUFFER, GL_ATOMIC_COUNTER_BUFFER_START,
		  GL_ATOMIC_COUNTER_BUFFER_SIZE },
	};
	GLint64 start = 0, size = 0;

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
		if (ranges[i][0] != target)
			continue;
		mesa.GetInteger64i_v(ranges[i][1], index, &start);
		mesa.GetInteger64i_v(ranges[i][2], index, &size);
	}
	mesa_unbind_indexed(target, index);
	mesa_bind_indexed(target, index, twin, start, size);
}
