// SPDX-License-Identifier: MIT
#include "scenario.h"

#include <EGL/eglext.h>
#include <pthread.h>
#include <string.h>

EGLDisplay display;
EGLContext context;
const char *argument;

static struct {
	const char *name;
	void (*run)(bool bad);
} scenarios[256];
static size_t scenario_count;

void scenario_add(const char *name, void (*run)(bool bad))
{
	REQUIRE(scenario_count < sizeof(scenarios) / sizeof(scenarios[0]));
	scenarios[scenario_count].name = name;
	scenarios[scenario_count++].run = run;
}

EGLContext make_context(EGLContext share, bool core)
{
	static const EGLint core_profile[] = { EGL_CONTEXT_MAJOR_VERSION, 4,
					       EGL_NONE };
	EGLContext made;

	REQUIRE(eglBindAPI(EGL_OPENGL_API));
	made = eglCreateContext(display, EGL_NO_CONFIG_KHR, share,
				core ? core_profile : NULL);
	REQUIRE(made);
	return made;
}

void make_current(EGLContext current)
{
	REQUIRE(eglMakeCurrent(display, NULL, NULL, current));
}

void make_current_with_pbuffer(void)
{
	static const EGLint wanted[] = { EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
					 EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
					 EGL_NONE };
	static const EGLint size[] = { EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_NONE };
	EGLSurface surface;
	EGLConfig config;
	EGLint count;

	REQUIRE(eglChooseConfig(display, wanted, &config, 1, &count) && count);
	surface = eglCreatePbufferSurface(display, config, size);
	REQUIRE(eglMakeCurrent(display, surface, surface, context));
}

GLuint make_buffer(GLsizeiptr size)
{
	GLuint buffer;

	glGenBuffers(1, &buffer); /* @generate */
	glBindBuffer(GL_ARRAY_BUFFER, buffer);
	glBufferData(GL_ARRAY_BUFFER, size, NULL, GL_STATIC_DRAW); /* @store */
	return buffer;
}

void set_label(GLuint buffer, const char *label)
{
	glObjectLabel(GL_BUFFER, buffer, -1, label);
}

void in_thread(void *(*function)(void *), void *data)
{
	pthread_t thread;

	REQUIRE(!pthread_create(&thread, NULL, function, data));
	REQUIRE(!pthread_join(thread, NULL));
}

static void run_scenario(const char *name, bool bad)
{
	size_t i = 0;

	while (i < scenario_count && strcmp(scenarios[i].name, name) != 0)
		i++;
	REQUIRE(i < scenario_count);
	context = make_context(NULL, false);
	make_current(context);
	REQUIRE(strstr((const char *)glGetString(GL_RENDERER), "gemgl"));
	scenarios[i].run(bad);
}

/* Each of several names, with commas, gets a share group of its own. */
int main(int argc, char **argv)
{
	REQUIRE(argc >= 3);
	argument = argc > 3 ? argv[3] : "";
	display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL,
					NULL);
	REQUIRE(eglInitialize(display, NULL, NULL));
	for (char *name, *rest = argv[1]; (name = strsep(&rest, ","));)
		run_scenario(name, !strcmp(argv[2], "bad"));
	return 0;
}
