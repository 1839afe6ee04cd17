// SPDX-License-Identifier: MIT
#include "cli/tools/mesa_version.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/run/launch.h"
#include "cli/support/support.h"

/* The series in the table of Documentation/testing.md. */
#define TESTED "22.3, 25.0, 26.1"

#define FIND(function) ((__typeof__(&(function)))find(#function))

/* Only a context tells the version: "4.5 (Core Profile) Mesa 25.0.7-2". */
static const char *ask_a_context(void)
{
	void *egl = dlopen("libEGL.so.1", RTLD_LAZY);
	PFNEGLGETPROCADDRESSPROC find = egl ? dlsym(egl, "eglGetProcAddress") :
					      NULL;
	EGLDisplay display;
	EGLContext context;

	if (!find)
		return NULL;
	display = FIND(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA,
					      NULL, NULL);
	if (!FIND(eglInitialize)(display, NULL, NULL) ||
	    !FIND(eglBindAPI)(EGL_OPENGL_API))
		return NULL;
	context = FIND(eglCreateContext)(display, NULL, NULL, NULL);
	if (!context || !FIND(eglMakeCurrent)(display, NULL, NULL, context))
		return NULL;
	return (const char *)FIND(glGetString)(GL_VERSION);
}

/* A Mesa that crashes must not take the rest of the answer with it. */
static bool ask_in_a_child(char *version, size_t size)
{
	ssize_t length;
	int ends[2];
	pid_t child;

	if (pipe(ends))
		return false;
	fflush(stdout);
	child = fork();
	if (!child) {
		const char *answer;

		launch_select_gemgl();
		launch_set("GEMGL_DEVICE", "embedded");
		answer = ask_a_context();
		_exit(!answer || write(ends[1], answer, strlen(answer)) < 0);
	}
	close(ends[1]);
	length = read(ends[0], version, size - 1);
	close(ends[0]);
	if (child > 0)
		waitpid(child, NULL, 0);
	version[MAX(length, 0)] = '\0';
	return length > 0;
}

static bool is_tested(const char *mesa)
{
	for (const char *series = TESTED; *series;) {
		size_t length = strcspn(series, ",");

		if (!strncmp(mesa, series, length) && mesa[length] == '.')
			return true;
		series += length + strspn(series + length, ", ");
	}
	return false;
}

char *mesa_version_describe(void)
{
	char version[256];
	const char *mesa;

	if (!ask_in_a_child(version, sizeof(version)))
		return NULL;
	mesa = strstr(version, "Mesa ");
	if (!mesa)
		return NULL;
	mesa += strlen("Mesa ");
	return xasprintf(
		"%s, with OpenGL %.*s%s", mesa, (int)strcspn(version, " "),
		version,
		is_tested(mesa) ?
			"" :
			"; gemgl was never tested with it, only with " TESTED);
}
