// SPDX-License-Identifier: MIT
/*
 * Usage: textures PLATFORM CONTENT ENDING. Leaks the objects that CONTENT names, and
 * ends in the way that ENDING does. It prints the state that it is left with.
 */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/glx.h>
#include <err.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "platform.h"

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define FORMATS_IN_A_RUN 120
#define EDGE 131 /* It fills no block exactly. */

static void *context;
static const char *content;

static GLuint make_texture(GLenum target)
{
	GLuint name;

	glGenTextures(1, &name); /* @generate */
	glBindTexture(target, name);
	return name;
}

/* Red and green in the first rows, then blue and white. */
static void quadrants(void)
{
	static const GLubyte colours[4][4] = { { 255, 0, 0, 255 },
					       { 0, 255, 0, 255 },
					       { 0, 0, 255, 255 },
					       { 255, 255, 255, 255 } };
	static GLubyte texels[128][256][4];

	for (int y = 0; y < 128; y++)
		for (int x = 0; x < 256; x++)
			memcpy(texels[y][x], colours[y / 64 * 2 + x / 128], 4);
	make_texture(GL_TEXTURE_2D);
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 256, 128, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, texels);
}

/* Yellow, by a clear that nothing has flushed. */
static void drawn(void)
{
	GLuint texture = make_texture(GL_TEXTURE_2D), framebuffer;

	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 64, 64);
	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
			       GL_TEXTURE_2D, texture, 0);
	glClearColor(1, 1, 0, 1);
	glClear(GL_COLOR_BUFFER_BIT);
}

/* Each @path of @depth bits is a stack of its own. */
// NOLINTNEXTLINE(misc-no-recursion)
static GLuint make_through(unsigned int path, int depth)
{
	if (!depth)
		return make_texture(GL_TEXTURE_2D);
	if (path & 1) // NOLINT(bugprone-branch-clone)
		return make_through(path / 2, depth - 1);
	return make_through(path / 2, depth - 1);
}

static bool try_format(GLenum format)
{
	glGetError();
	glTexStorage2D(GL_TEXTURE_2D, 1, format, EDGE, EDGE);
	if (!glGetError())
		return true;
	if (is_es)
		return false;
	glTexImage2D(GL_TEXTURE_2D, 0, format, EDGE, EDGE, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	return !glGetError();
}

/* The Nth lot, for "formatsN", of all that Mesa takes. */
static void formats(void)
{
	long first = FORMATS_IN_A_RUN * strtol(content + 7, NULL, 10);
	long found = 0;

	for (GLenum format = 0x1900; format < 0x9400; format++) {
		GLuint probe;
		bool works;

		glGenTextures(1, &probe);
		glBindTexture(GL_TEXTURE_2D, probe);
		works = try_format(format);
		glDeleteTextures(1, &probe);
		if (works && found++ >= first &&
		    found <= first + FORMATS_IN_A_RUN) {
			make_through(found, 7);
			try_format(format);
		}
	}
}

/* More, and less compressible, than the budgets allow. */
static void noise(void)
{
	static uint32_t texels[96 * 96], state = 1;

	for (unsigned int i = 0; i < 1000; i++) {
		for (size_t at = 0; at < LENGTH(texels); at++) {
			state ^= state << 13;
			state ^= state >> 17;
			texels[at] = state ^= state << 5;
		}
		make_through(i, 7);
		glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 96, 96, 0, GL_RGBA,
			     GL_UNSIGNED_BYTE, texels);
	}
}

static void label(GLenum identifier, GLuint name, const char *text)
{
	glObjectLabel(identifier, name, -1, text);
}

/* A line each, so that each is a finding of its own. */
static void shapes(void)
{
	GLuint names[2];

	label(GL_TEXTURE, make_texture(GL_TEXTURE_2D), "mipmapped");
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 64, 32, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	glGenerateMipmap(GL_TEXTURE_2D);
	label(GL_TEXTURE, make_texture(GL_TEXTURE_2D_ARRAY), "array");
	glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_R16F, 8, 4, 5);
	label(GL_TEXTURE, make_texture(GL_TEXTURE_3D), "volume");
	glTexStorage3D(GL_TEXTURE_3D, 1, GL_RG8, 8, 4, 2);
	label(GL_TEXTURE, make_texture(GL_TEXTURE_CUBE_MAP), "cube");
	glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_COMPRESSED_RGB8_ETC2, 8, 8);
	label(GL_TEXTURE, make_texture(GL_TEXTURE_2D), "empty");
	glGenRenderbuffers(1, names);
	glBindRenderbuffer(GL_RENDERBUFFER, names[0]);
	glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4,
					 GL_DEPTH24_STENCIL8, 20, 10);
	label(GL_RENDERBUFFER, names[0], "depth");
	glGenBuffers(1, names);
	glBindBuffer(GL_ARRAY_BUFFER, names[0]);
	glBufferData(GL_ARRAY_BUFFER, 16, NULL, GL_STATIC_DRAW);
	glBufferData(GL_ARRAY_BUFFER, 16, NULL, GL_STREAM_READ);
	label(GL_BUFFER, names[0], "mutable");
	glGenBuffers(1, names);
	glBindBuffer(GL_ARRAY_BUFFER, names[0]);
	glBufferStorage(GL_ARRAY_BUFFER, 16, NULL,
			GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT);
	label(GL_BUFFER, names[0], "immutable");

	names[0] = make_texture(GL_TEXTURE_2D);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_R8, 3, 5);
	label(GL_TEXTURE, names[0], "twice");
	glDeleteTextures(1, names);
	glDeleteTextures(1, names);
}

/* From one stack: three small ones in frames 3 to 5, and a large one in frame 6. */
static void frames(void)
{
	EGLSurface surface = (EGLSurface)platform_pbuffer();
	EGLDisplay display = eglGetCurrentDisplay();

	eglMakeCurrent(display, surface, surface, context);
	for (int frame = 1; frame <= 20; frame++) {
		if (frame >= 3 && frame <= 6) {
			make_texture(GL_TEXTURE_2D);
			glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8,
				       frame == 6 ? 32 : 4, 4);
		}
		eglSwapBuffers(display, surface);
	}
}

/* From one stack, each with a size of its own. */
static void sizes(void)
{
	for (int width = 1; width <= 500; width++) {
		make_texture(GL_TEXTURE_2D);
		glTexStorage2D(GL_TEXTURE_2D, 1, GL_R8, width, 1);
	}
}

static void print_state(void)
{
	static const GLenum queries[] = { GL_TEXTURE_BINDING_2D,
					  GL_ACTIVE_TEXTURE,
					  GL_PACK_ALIGNMENT };
	GLuint next;

	printf("error %#x;", glGetError());
	for (size_t i = 0; i < LENGTH(queries); i++) {
		GLint value = -1;

		glGetIntegerv(queries[i], &value);
		printf(" %d", value);
	}
	glGenTextures(1, &next);
	printf("; next name %u; error %#x\n", next, glGetError());
}

/* For an exit handler to find again. */
static void leave_state(void)
{
	glPixelStorei(GL_PACK_ALIGNMENT, 8);
	glEnable(GL_NONE);
	atexit(print_state);
}

static void destroy(void)
{
	platform_make_current(NULL);
	platform_destroy_context(context);
}

static void destroy_current(void)
{
	glEnable(GL_NONE);
	platform_destroy_context(context);
	print_state();
}

static void release(void)
{
	platform_make_current(NULL);
}

static void terminate(void)
{
	EGLDisplay egl_display = is_glx ? NULL : eglGetCurrentDisplay();
	Display *x_display = is_glx ? glXGetCurrentDisplay() : NULL;

	platform_make_current(NULL);
	if (is_glx)
		XCloseDisplay(x_display);
	else
		eglTerminate(egl_display);
}

/* The context that made the textures goes first. */
static void share(void)
{
	void *other = platform_context(context);

	destroy();
	context = other;
	destroy();
}

static void quit(void)
{
	_exit(0);
}

static void *exit_now(void *unused)
{
	exit(0);
}

static void exit_in_thread(void)
{
	pthread_t thread;

	pthread_create(&thread, NULL, exit_now, NULL);
	pthread_join(thread, NULL);
}

static void on_signal(int number)
{
	_exit(0);
}

static void exit_in_handler(void)
{
	signal(SIGTERM, on_signal);
	raise(SIGTERM);
}

static void GLAPIENTRY on_message(GLenum source, GLenum type, GLuint id,
				  GLenum severity, GLsizei length,
				  const GLchar *message, const void *data)
{
	exit(0);
}

static void exit_in_callback(void)
{
	glEnable(GL_DEBUG_OUTPUT);
	glDebugMessageCallback(on_message, NULL);
	glEnable(GL_NONE);
}

static void exit_in_begin(void)
{
	glBegin(GL_POINTS);
	glVertex2f(0, 0);
}

static int on_lost_server(Display *display)
{
	exit(0);
}

static void lose_server(void)
{
	Display *display = glXGetCurrentDisplay();

	XSetIOErrorHandler(on_lost_server);
	signal(SIGPIPE, SIG_IGN);
	shutdown(ConnectionNumber(display), SHUT_RDWR);
	XSync(display, False);
	_exit(1);
}

/* The child has the context, and none of Mesa's threads. */
static void leak_in_child(void)
{
	int status = 1;

	if (!fork()) {
		make_texture(GL_TEXTURE_2D);
		glTexStorage2D(GL_TEXTURE_2D, 1, GL_COMPRESSED_RED_RGTC1, 8, 8);
		_exit(0);
	}
	wait(&status);
	exit(status != 0);
}

static void terminate_at_exit(void)
{
	atexit(terminate);
}

static void *make_context_of_visual(void)
{
	Display *display = XOpenDisplay(NULL);
	XVisualInfo *visual =
		glXChooseVisual(display, 0, (int[]){ GLX_RGBA, None });
	Window root = DefaultRootWindow(display);
	XSetWindowAttributes attributes = {
		.colormap = XCreateColormap(display, root, visual->visual, 0)
	};
	GLXContext made = glXCreateContext(display, visual, NULL, True);

	glXMakeCurrent(display,
		       XCreateWindow(display, root, 0, 0, 8, 8, 0,
				     visual->depth, InputOutput, visual->visual,
				     CWColormap | CWBorderPixel, &attributes),
		       made);
	return made;
}

/* Two more platforms than platform.c has. */
static void *make_context(const char *name)
{
	if (!strcmp(name, "glx-visual"))
		return make_context_of_visual();
	context = platform_context(NULL);
	platform_make_current(context);
	if (!strcmp(name, "egl-es1")) {
		EGLDisplay display = eglGetCurrentDisplay();

		destroy();
		context = eglCreateContext(display, NULL, NULL, NULL);
		if (!context)
			errx(77, "this Mesa has no OpenGL ES 1");
		platform_make_current(context);
	}
	return context;
}

static void run(const char *name)
{
#define STEP(function)              \
	{                           \
#function, function \
	}
	static const struct {
		const char *name;
		void (*function)(void);
	} steps[] = {
		STEP(quadrants),
		STEP(drawn),
		STEP(formats),
		STEP(noise),
		STEP(shapes),
		STEP(frames),
		STEP(sizes),
		STEP(leave_state),
		STEP(destroy),
		STEP(destroy_current),
		STEP(release),
		STEP(terminate),
		STEP(share),
		STEP(quit),
		STEP(exit_in_thread),
		STEP(exit_in_handler),
		STEP(exit_in_callback),
		STEP(exit_in_begin),
		STEP(lose_server),
		STEP(leak_in_child),
		STEP(terminate_at_exit),
	};
	size_t length = strcspn(name, "0123456789");

	for (size_t i = 0; i < LENGTH(steps); i++) {
		if (strlen(steps[i].name) == length &&
		    !strncmp(steps[i].name, name, length)) {
			steps[i].function();
			return;
		}
	}
	errx(99, "%s is unknown", name);
}

int main(int argc, char **argv)
{
	if (argc != 4)
		errx(99, "usage: textures PLATFORM CONTENT ENDING");
	platform_open(argv[1]);
	context = make_context(argv[1]);
	content = argv[2];
	run(argv[2]);
	run(argv[3]);
	return 0;
}
