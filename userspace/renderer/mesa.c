// SPDX-License-Identifier: MIT
#include "renderer/mesa.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "renderer/twin.h"
#include "util/complain.h"
#include "util/environment.h"
#include "util/lock.h"

struct mesa_commands mesa;

void mesa_select_software(void)
{
	environment_set("LIBGL_ALWAYS_SOFTWARE", "1");
	environment_set("GBM_ALWAYS_SOFTWARE", "1");
	environment_set("GALLIUM_DRIVER", "llvmpipe");
	/*
	 * Before llvmpipe, libgbm 22.3 tries zink, which complains of every
	 * kernel driver that it does not know but vgem.
	 */
	environment_set("MESA_LOADER_DRIVER_OVERRIDE", "vgem");
}

void *mesa_load(const char *library, const char *entry)
{
	void *handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL);
	void *address = handle ? dlsym(handle, entry) : NULL;

	if (!address)
		complain("cannot load Mesa, which does the drawing: %s",
			 dlerror());
	return address;
}

void mesa_resolve(void *(*get_proc_address)(const char *name))
{
	static struct lock lock; /* Guards @resolved. */
	static bool resolved;

	lock_acquire(&lock);
	if (!resolved) {
#define RESOLVE(name) mesa.name = get_proc_address("gl" #name);
		MESA_COMMANDS(RESOLVE)
#undef RESOLVE
		resolved = true;
	}
	lock_release(&lock);
}

static bool twins_work(void)
{
	_Alignas(64) char memory[64] = { 0 };
	GLuint twin = twin_create();
	bool works = twin_point(twin, memory, sizeof(memory));

	if (works) {
		twin_write(twin, 0, 1, "x");
		works = memory[0] == 'x';
	}
	twin_destroy(twin);
	return works;
}

bool mesa_adopt_context(bool es)
{
	const char *version = (const char *)mesa.GetString(GL_VERSION);

	/* ES 2 lacks the target, and would crash on it without error checks. */
	if (es && !strncmp(version, "OpenGL ES 2", strlen("OpenGL ES 2")))
		return false;

	/*
	 * This stops Mesa's command thread for good, if driconf started it. It
	 * would draw from stores after we took the draw to be done.
	 */
	mesa.Enable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
	mesa.Disable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
	mesa.GetError();
	return twins_work();
}

bool mesa_is_inside_begin(void)
{
	return !mesa.GetString(GL_VENDOR);
}

void mesa_provoke_error(void)
{
	mesa.IsEnabled(GL_NONE);
}

void mesa_reload_vertex_buffers(void)
{
	GLint enabled = 0;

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
	mesa.BindBufferBase(target, index, 0);
	if (size)
		mesa.BindBufferRange(target, index, twin, start, size);
	else
		mesa.BindBufferBase(target, index, twin);
}
