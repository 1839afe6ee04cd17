// SPDX-License-Identifier: MIT
#include <stdatomic.h>
#include <string.h>

#include "context.h"

EGLDisplay display;
_Thread_local struct context *current;

static struct context contexts[256];
static atomic_uint context_count;

const char *api_name(unsigned int flags)
{
	if (flags & COMPAT)
		return "compat";
	return flags & CORE ? "core" : "es";
}

bool display_open(void)
{
	if (!display)
		display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA,
						EGL_DEFAULT_DISPLAY, NULL);
	return display && eglInitialize(display, NULL, NULL);
}

void display_close(void)
{
	if (!display)
		return;
	if (current)
		context_use(NULL);
	CHECK(eglTerminate(display));
	display = EGL_NO_DISPLAY;
}

static void attach_framebuffer(void)
{
	GLuint framebuffer, color;

	glGenRenderbuffers(1, &color);
	glBindRenderbuffer(GL_RENDERBUFFER, color);
	glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, FRAME_SIZE,
			      FRAME_SIZE);
	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
				  GL_RENDERBUFFER, color);
	glViewport(0, 0, FRAME_SIZE, FRAME_SIZE);
}

static EGLContext create_egl_context(unsigned int flags, EGLContext share)
{
	EGLint attributes[16], *next = attributes;

	*next++ = EGL_CONTEXT_MAJOR_VERSION;
	*next++ = 3;
	*next++ = EGL_CONTEXT_MINOR_VERSION;
	*next++ = 2;
	if (flags & COMPAT) {
		*next++ = EGL_CONTEXT_OPENGL_PROFILE_MASK;
		*next++ = EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
	}
	if (flags & DEBUG_CONTEXT) {
		*next++ = EGL_CONTEXT_OPENGL_DEBUG;
		*next++ = EGL_TRUE;
	}
	if (flags & NO_ERROR_CONTEXT) {
		*next++ = EGL_CONTEXT_OPENGL_NO_ERROR_KHR;
		*next++ = EGL_TRUE;
	}
	*next = EGL_NONE;

	CHECK(eglBindAPI(flags & ES ? EGL_OPENGL_ES_API : EGL_OPENGL_API));
	return eglCreateContext(display, EGL_NO_CONFIG_KHR, share, attributes);
}

struct context *context_try_create(unsigned int flags, struct context *share)
{
	unsigned int index = context_count++;
	struct context *context;

	CHECK(index < ARRAY_SIZE(contexts));
	if (!display_open())
		return NULL;
	context = &contexts[index];
	context->flags = flags;
	context->egl = create_egl_context(flags, share ? share->egl : NULL);
	if (!context->egl)
		return NULL;

	context_use(context);
	attach_framebuffer();
	if (flags & CORE) {
		glGenVertexArrays(1, &context->vertex_array);
		glBindVertexArray(context->vertex_array);
	}
	CHECK_ERROR(GL_NO_ERROR);
	return context;
}

struct context *context_create(unsigned int flags, struct context *share)
{
	struct context *context = context_try_create(flags, share);

	if (!context)
		FAIL("no %s context: EGL error %#x", api_name(flags),
		     eglGetError());
	return context;
}

struct context *context_create_shared(void)
{
	return context_create(current->flags, current);
}

void context_use(struct context *context)
{
	CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
			     context ? context->egl : EGL_NO_CONTEXT));
	current = context;
}

void context_destroy(struct context *context)
{
	if (context == current)
		context_use(NULL);
	CHECK(eglDestroyContext(display, context->egl));
}

GLint get_integer(GLenum query)
{
	GLint value = -1;

	glGetIntegerv(query, &value);
	return value;
}

GLint get_indexed(GLenum query, GLuint index)
{
	GLint value = -1;

	glGetIntegeri_v(query, index, &value);
	return value;
}

bool has_extension(const char *name)
{
	for (GLint i = get_integer(GL_NUM_EXTENSIONS) - 1; i >= 0; i--)
		if (!strcmp((const char *)glGetStringi(GL_EXTENSIONS, i), name))
			return true;
	return false;
}

static void attach_shader(GLuint program, GLenum stage, const char *body)
{
	static const char es_header[] = "#version 320 es\n"
					"precision highp float;\n"
					"precision highp int;\n";
	bool es = strstr((const char *)glGetString(GL_VERSION), "OpenGL ES");
	const char *sources[] = { es ? es_header : "#version 450\n", body };
	GLuint shader = glCreateShader(stage);
	GLint compiled = GL_FALSE;
	char log[1024] = "";

	glShaderSource(shader, ARRAY_SIZE(sources), sources, NULL);
	glCompileShader(shader);
	glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
	glGetShaderInfoLog(shader, sizeof(log), NULL, log);
	if (!compiled)
		FAIL("shader: %s", log);
	glAttachShader(program, shader);
	glDeleteShader(shader);
}

GLuint program_compile(const char *vertex, const char *fragment)
{
	GLuint program = glCreateProgram();

	attach_shader(program, GL_VERTEX_SHADER, vertex);
	attach_shader(program, GL_FRAGMENT_SHADER, fragment);
	return program;
}

void program_link(GLuint program)
{
	GLint linked = GL_FALSE;
	char log[1024] = "";

	glLinkProgram(program);
	glGetProgramiv(program, GL_LINK_STATUS, &linked);
	glGetProgramInfoLog(program, sizeof(log), NULL, log);
	if (!linked)
		FAIL("program: %s", log);
}
