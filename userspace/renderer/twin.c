// SPDX-License-Identifier: MIT
#include "renderer/twin.h"

#include "renderer/pinner.h"
#include "renderer/reload.h"
#include "util/macros.h"

#define TWIN_TARGET GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD

GLuint twin_create(void)
{
	GLuint twin = 0;

	mesa.GenBuffers(1, &twin);
	return twin;
}

void twin_destroy(GLuint twin)
{
	mesa.DeleteBuffers(1, &twin);
}

/* Where a twin is bound for a while, and the binding to put back there. */
struct selection {
	GLenum target;
	GLuint displaced;
};

static struct selection twin_select(GLuint twin)
{
	struct selection selection = { .target = TWIN_TARGET };

	if (unlikely(current_pinner)) {
		selection.target = GL_ARRAY_BUFFER;
		selection.displaced = mesa_integer(GL_ARRAY_BUFFER_BINDING);
	}
	mesa.BindBuffer(selection.target, twin);
	return selection;
}

static void twin_deselect(struct selection selection)
{
	GLuint twin = selection.displaced;

	/* Binding one that another context has destroyed would create it. */
	if (unlikely(selection.target != TWIN_TARGET))
		mesa.BindBuffer(selection.target,
				mesa.IsBuffer(twin) ? twin : 0);
}

struct pin {
	GLuint twin;
	void *memory;
	GLsizeiptr size;
};

static bool pin_here(const struct pin *pin)
{
	mesa.BindBuffer(TWIN_TARGET, pin->twin);
	/* If the bind failed, another twin is still on the target. */
	if (!pin->twin || mesa.GetError() != GL_NO_ERROR)
		return false;
	/* With a static usage Mesa would warn of updates, by the twin's name. */
	mesa.BufferData(TWIN_TARGET, pin->size, pin->memory, GL_DYNAMIC_DRAW);
	return mesa.GetError() == GL_NO_ERROR;
}

static bool pin_in_pinner(void *pin)
{
	bool pinned = pin_here(pin);

	mesa.BindBuffer(TWIN_TARGET, 0);
	return pinned;
}

bool twin_point(GLuint twin, void *memory, GLsizeiptr size)
{
	struct pin pin = { twin, memory, size };

	if (likely(!current_pinner))
		return pin_here(&pin);
	/* Mesa frees a buffer at once only in the context that first bound it. */
	twin_deselect(twin_select(twin));
	if (!pinner_run(current_pinner, pin_in_pinner, &pin))
		return false;
	mesa_reload_vertex_buffers();
	return true;
}

void twin_write(GLuint twin, GLintptr offset, GLsizeiptr size, const void *data)
{
	struct selection selection = twin_select(twin);

	mesa.BufferSubData(selection.target, offset, size, data);
	twin_deselect(selection);
}

void twin_clear(GLuint twin, GLenum internalformat, GLintptr offset,
		GLsizeiptr size, GLenum format, GLenum type, const void *data)
{
	/* The extension does not give this command its target. */
	mesa.BindBuffer(GL_COPY_WRITE_BUFFER, twin);
	mesa.ClearBufferSubData(GL_COPY_WRITE_BUFFER, internalformat, offset,
				size, format, type, data);
}

void *twin_map(GLuint twin, GLintptr offset, GLsizeiptr length,
	       GLbitfield access)
{
	struct selection selection = twin_select(twin);
	void *pointer;

	access &= GL_MAP_READ_BIT | GL_MAP_WRITE_BIT |
		  GL_MAP_UNSYNCHRONIZED_BIT;
	pointer = mesa.MapBufferRange(selection.target, offset, length, access);
	twin_deselect(selection);
	return pointer;
}

void twin_unmap(GLuint twin)
{
	struct selection selection = twin_select(twin);

	mesa.UnmapBuffer(selection.target);
	twin_deselect(selection);
}

void twin_touch(GLuint twin)
{
	if (twin_map(twin, 0, 1, GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT))
		twin_unmap(twin);
}
