// SPDX-License-Identifier: MIT
/*
 * Usage: kinds PLATFORM MISTAKES bad|good [CYCLES...]
 * Makes each mistake with every kind of object that it applies to, and prints
 * the pairs. First it prints its resident size after each number of cycles.
 */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/gl.h>
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "platform.h"

enum {
	NEEDS_GL = 1 << 0,
	NEEDS_EGL = 1 << 1,
	OF_DISPLAY = 1 << 2,
	LABELLED = 1 << 3,
	STAYS_BOUND = 1 << 4, /* Another context's binding keeps it. */
	NO_USE = 1 << 5,
};

static struct kind {
	const char *noun;
	unsigned int flags;
	GLenum label_type;
	uintptr_t (*make)(void);
	void (*use)(uintptr_t name);
	bool (*exists)(uintptr_t name);
	void (*drop)(uintptr_t name);
} kinds[20], *kinds_end = kinds;

static void *context;
static bool bad;

/* Each part sees the object as @name, and as the GLuint @id. */
#define KIND(word, noun, flags, label_type, making, using, test, dropping) \
	static uintptr_t make_##word(void)                                 \
	{                                                                  \
		uintptr_t name = 0;                                        \
		GLuint id = 0;                                             \
                                                                           \
		making;                                                    \
		return name | id;                                          \
	}                                                                  \
	static void use_##word(uintptr_t name)                             \
	{                                                                  \
		using;                                                     \
	}                                                                  \
	static bool is_##word(uintptr_t name)                              \
	{                                                                  \
		return test;                                               \
	}                                                                  \
	static void drop_##word(uintptr_t name)                            \
	{                                                                  \
		__attribute__((unused)) GLuint id = name;                  \
                                                                           \
		dropping;                                                  \
	}                                                                  \
	__attribute__((constructor)) static void add_##word(void)          \
	{                                                                  \
		*kinds_end++ = (struct kind){ noun,	  flags,           \
					      label_type, make_##word,     \
					      use_##word, is_##word,       \
					      drop_##word };               \
	}

#define LATE(type, command) ((type)eglGetProcAddress(#command))

static GLuint linked_program(void)
{
	const char *source =
		"#version 310 es\nvoid main() { gl_Position = vec4(0); }";

	return glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &source);
}

static void attach_to_a_program(GLuint shader)
{
	GLuint program = glCreateProgram();

	glAttachShader(program, shader);
	glDeleteProgram(program);
}

static uintptr_t image_of_a_texture(void)
{
	GLuint texture;
	EGLImage image;

	glGenTextures(1, &texture);
	glBindTexture(GL_TEXTURE_2D, texture);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4);
	image = eglCreateImage(eglGetCurrentDisplay(), context,
			       EGL_GL_TEXTURE_2D,
			       (EGLClientBuffer)(uintptr_t)texture, NULL);
	glDeleteTextures(1, &texture);
	return (uintptr_t)image;
}

static void try_context(void *other)
{
	if (!is_glx)
		eglMakeCurrent(eglGetCurrentDisplay(), NULL, NULL, other);
	platform_make_current(context);
}

KIND(buffer, "buffer", LABELLED | STAYS_BOUND, GL_BUFFER, glGenBuffers(1, &id),
     glBindBuffer(GL_ARRAY_BUFFER, name), glIsBuffer(name),
     glDeleteBuffers(1, &id))
KIND(texture, "texture", LABELLED | STAYS_BOUND, GL_TEXTURE,
     glGenTextures(1, &id), glBindTexture(GL_TEXTURE_2D, name),
     glIsTexture(name), glDeleteTextures(1, &id))
KIND(renderbuffer, "renderbuffer", LABELLED | STAYS_BOUND, GL_RENDERBUFFER,
     glGenRenderbuffers(1, &id), glBindRenderbuffer(GL_RENDERBUFFER, name),
     glIsRenderbuffer(name), glDeleteRenderbuffers(1, &id))
KIND(framebuffer, "framebuffer", LABELLED, GL_FRAMEBUFFER,
     glGenFramebuffers(1, &id), glBindFramebuffer(GL_FRAMEBUFFER, name),
     glIsFramebuffer(name), glDeleteFramebuffers(1, &id))
KIND(vertex_array, "vertex array", LABELLED, GL_VERTEX_ARRAY,
     glGenVertexArrays(1, &id), glBindVertexArray(name), glIsVertexArray(name),
     glDeleteVertexArrays(1, &id))
KIND(sampler, "sampler", LABELLED | STAYS_BOUND, GL_SAMPLER,
     glGenSamplers(1, &id), glBindSampler(0, name), glIsSampler(name),
     glDeleteSamplers(1, &id))
KIND(query, "query", LABELLED, GL_QUERY, glGenQueries(1, &id),
     (glBeginQuery(GL_ANY_SAMPLES_PASSED, name),
      glEndQuery(GL_ANY_SAMPLES_PASSED)),
     glIsQuery(name), glDeleteQueries(1, &id))
KIND(sync, "sync", 0, 0,
     name = (uintptr_t)glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0),
     glClientWaitSync((GLsync)name, 0, 0), glIsSync((GLsync)name),
     glDeleteSync((GLsync)name))
KIND(shader, "shader", LABELLED, GL_SHADER,
     id = glCreateShader(GL_VERTEX_SHADER), attach_to_a_program(name),
     glIsShader(name), glDeleteShader(id))
KIND(program, "program", LABELLED | STAYS_BOUND, GL_PROGRAM,
     id = linked_program(), glUseProgram(name), glIsProgram(name),
     (glUseProgram(0), glDeleteProgram(id)))
KIND(arb_program, "ARB program", NEEDS_GL | STAYS_BOUND, 0,
     LATE(PFNGLGENPROGRAMSARBPROC, glGenProgramsARB)(1, &id),
     LATE(PFNGLBINDPROGRAMARBPROC, glBindProgramARB)(GL_VERTEX_PROGRAM_ARB,
						     name),
     LATE(PFNGLISPROGRAMARBPROC, glIsProgramARB)(name),
     LATE(PFNGLDELETEPROGRAMSARBPROC, glDeleteProgramsARB)(1, &id))
KIND(pipeline, "pipeline", LABELLED, GL_PROGRAM_PIPELINE,
     glGenProgramPipelines(1, &id), glBindProgramPipeline(name),
     glIsProgramPipeline(name), glDeleteProgramPipelines(1, &id))
KIND(transform_feedback, "transform feedback", LABELLED, GL_TRANSFORM_FEEDBACK,
     glGenTransformFeedbacks(1, &id),
     glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, name),
     glIsTransformFeedback(name), glDeleteTransformFeedbacks(1, &id))
KIND(display_list, "display list", NEEDS_GL, 0, id = glGenLists(1),
     (glNewList(name, GL_COMPILE), glEndList()), glIsList(name),
     glDeleteLists(id, 1))
KIND(context, "context", OF_DISPLAY, 0,
     name = (uintptr_t)platform_context(NULL), try_context((void *)name), false,
     platform_destroy_context((void *)name))
KIND(surface, "surface", OF_DISPLAY | NO_USE, 0, name = platform_pbuffer(),
     (void)name, false, platform_destroy_pbuffer(name))
KIND(egl_image, "EGL image", OF_DISPLAY | NEEDS_EGL | NO_USE, 0,
     name = image_of_a_texture(), (void)name, false,
     eglDestroyImage(eglGetCurrentDisplay(), (void *)name))
KIND(egl_sync, "EGL sync", OF_DISPLAY | NEEDS_EGL | NO_USE, 0,
     name = (uintptr_t)eglCreateSync(eglGetCurrentDisplay(), EGL_SYNC_FENCE,
				     NULL),
     (void)name, false, eglDestroySync(eglGetCurrentDisplay(), (void *)name))

static uintptr_t make_and_use(const struct kind *kind)
{
	uintptr_t name = kind->make();

	if (!name)
		errx(99, "no %s was made", kind->noun);
	kind->use(name);
	return name;
}

/* Each of these returns false if it does not apply to the kind. */
static bool leak(const struct kind *kind)
{
	for (int i = 0; i < 3; i++) {
		uintptr_t name = make_and_use(kind); /* @kind-leak */

		if (kind->flags & LABELLED)
			glObjectLabel(kind->label_type, name, -1, kind->noun);
		if (!bad)
			kind->drop(name);
	}
	return true;
}

/* libglvnd answers a bad GLX object itself, with an X error. */
static bool can_be_misnamed(const struct kind *kind)
{
	return !is_glx || !(kind->flags & OF_DISPLAY);
}

static bool double_delete(const struct kind *kind)
{
	uintptr_t name;

	if (!can_be_misnamed(kind))
		return false;
	name = make_and_use(kind);
	kind->drop(name); /* @kind-first-delete */
	if (bad)
		kind->drop(name); /* @kind-double-delete */
	return true;
}

static bool unknown_delete(const struct kind *kind)
{
	static char nothing[1024];
	bool is_pointer = kind->flags & OF_DISPLAY || kind->make == make_sync;
	uintptr_t name = is_pointer ? (uintptr_t)nothing : 12345;

	if (bad && can_be_misnamed(kind))
		kind->drop(name); /* @kind-unknown-delete */
	return can_be_misnamed(kind);
}

static bool bind_deleted(const struct kind *kind)
{
	uintptr_t name;

	if (!can_be_misnamed(kind) || kind->flags & NO_USE)
		return false;
	name = make_and_use(kind);
	kind->drop(name);
	if (bad)
		kind->use(name); /* @kind-bind-deleted */
	if (kind->exists(name))
		kind->drop(name);
	return true;
}

static bool no_context(const struct kind *kind)
{
	uintptr_t name;

	if (kind->flags & OF_DISPLAY)
		return false;
	name = make_and_use(kind);
	platform_make_current(NULL);
	if (bad)
		kind->drop(name); /* @kind-no-context */
	platform_make_current(context);
	kind->drop(name);
	return true;
}

/* The context that deletes goes, and the program's one context holds on. */
static bool held(const struct kind *kind)
{
	uintptr_t name;
	void *other;

	if (!(kind->flags & STAYS_BOUND))
		return false;
	name = make_and_use(kind);
	if (!bad)
		kind->use(0);
	other = platform_context(context);
	platform_make_current(other);
	kind->drop(name); /* @kind-held */
	platform_make_current(context);
	platform_destroy_context(other);
	return true;
}

static bool wrong_context(const struct kind *kind)
{
	uintptr_t name;
	void *other;

	if (kind->flags & OF_DISPLAY)
		return false;
	name = make_and_use(kind); /* @kind-owner */
	other = platform_context(NULL);
	platform_make_current(other);
	if (bad)
		kind->drop(name); /* @kind-wrong-context */
	platform_make_current(context);
	platform_destroy_context(other);
	kind->drop(name);
	return true;
}

static bool is_offered(const struct kind *kind)
{
	return !(is_es && kind->flags & NEEDS_GL) &&
	       !(is_glx && kind->flags & NEEDS_EGL);
}

static long resident_kib(void)
{
	FILE *statm = fopen("/proc/self/statm", "r");
	char line[128];

	if (!statm || !fgets(line, sizeof(line), statm))
		err(99, "statm");
	fclose(statm);
	return strtol(line + strcspn(line, " "), NULL, 10) * getpagesize() /
	       1024;
}

/* Programs, contexts and surfaces take a thousand times as long as the rest. */
static void churn(long cycles)
{
	for (long round = 0; cycles > 0; round++) {
		for (const struct kind *kind = kinds; kind < kinds_end;
		     kind++) {
			bool is_slow = kind->make == make_program ||
				       kind->make == make_context ||
				       kind->make == make_surface;

			if (!is_offered(kind) || (is_slow && round % 4096))
				continue;
			kind->drop(make_and_use(kind));
			cycles--;
		}
	}
	printf("%ld\n", resident_kib());
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		bool (*make)(const struct kind *kind);
	} mistakes[] = {
		{ "leak", leak },
		{ "double-delete", double_delete },
		{ "unknown-delete", unknown_delete },
		{ "bind-deleted", bind_deleted },
		{ "no-context", no_context },
		{ "wrong-context", wrong_context },
		{ "held", held },
	};

	if (argc < 4)
		errx(99, "too few arguments");
	bad = !strcmp(argv[3], "bad");
	platform_open(argv[1]);
	context = platform_context(NULL);
	platform_make_current(context);
	for (int i = 4; i < argc; i++)
		churn(strtol(argv[i], NULL, 10));
	for (size_t i = 0; i < sizeof(mistakes) / sizeof(mistakes[0]); i++)
		for (const struct kind *kind = kinds; kind < kinds_end; kind++)
			if (strstr(argv[2], mistakes[i].name) &&
			    is_offered(kind) && mistakes[i].make(kind))
				printf("%s,%s\n", mistakes[i].name, kind->noun);
	return 0;
}
