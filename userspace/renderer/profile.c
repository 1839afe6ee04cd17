// SPDX-License-Identifier: MIT
#include "renderer/profile.h"

#include <string.h>

#include "renderer/errors.h"
#include "renderer/twin.h"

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

/*
 * Mesa 22.3 has a command thread if driconf asks for one. It would draw from
 * stores after we took the draw to be done. This stops it for good.
 */
static void stop_command_thread(void)
{
	mesa.Enable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
	mesa.Disable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
	mesa.GetError();
}

/* OpenGL ES has no query of the context's flags before 3.2. */
static bool checks_errors(void)
{
	mesa.GetError();
	mesa_provoke_error();
	return mesa.GetError() != GL_NO_ERROR;
}

/* Version 3.1 names no profile. Only core lacks this command. */
static bool refuses_fixed_function(void)
{
	mesa.ClientActiveTexture(GL_TEXTURE0);
	return mesa.GetError() != GL_NO_ERROR;
}

static bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

const char *mesa_adopt_context(struct mesa_profile *profile)
{
	const char *version = mesa_string(GL_VERSION);

	if (!version)
		return "it is not a direct Mesa context";
	stop_command_thread();
	/* ES 2 lacks the target, and would crash on it without error checks. */
	if (starts_with(version, "OpenGL ES 2") || !twins_work())
		return "Mesa cannot draw from our memory in it (GL_AMD_pinned_memory); it needs llvmpipe that has OpenGL ES 3";

	profile->es = starts_with(version, "OpenGL ES");
	profile->es1 = starts_with(version, "OpenGL ES-CM");
	profile->no_error = !checks_errors();
	profile->core = strstr(version, "Core") ||
			(!profile->es && !profile->no_error &&
			 refuses_fixed_function());
	return NULL;
}

/* No query lists them, so each is tried. */
bool mesa_has_buffer_target(GLenum target, bool no_error)
{
	/* Without error checks, Mesa crashes on a target that it lacks. */
	if (no_error)
		return true;
	mesa.GetError();
	mesa.BindBuffer(target, 0);
	return mesa.GetError() == GL_NO_ERROR;
}
