// SPDX-License-Identifier: MIT
/*
 * The reference example for glDeleteBuffers: a vertex buffer and an index
 * buffer are made, drawn from and deleted, while the device counts handles.
 *
 *	cc demo.c $(pkg-config --cflags --libs gemgl libpng)
 *	./a.out picture.png
 */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <gemgl.h>
#include <glob.h>
#include <png.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIDE 256

struct vertex {
	GLfloat position[2];
	GLubyte color[4];
};

/* A cut gem: the table, the girdle and the point. */
static const struct vertex vertices[] = {
	{ { -0.45f, 0.6f }, { 255, 64, 64, 255 } },
	{ { 0.45f, 0.6f }, { 64, 255, 64, 255 } },
	{ { -0.85f, 0.2f }, { 255, 64, 255, 255 } },
	{ { 0.0f, 0.2f }, { 255, 255, 255, 255 } },
	{ { 0.85f, 0.2f }, { 64, 255, 255, 255 } },
	{ { 0.0f, -0.8f }, { 64, 64, 255, 255 } },
};
static const GLushort indices[] = {
	0, 2, 3, 0, 3, 1, 1, 3, 4, 2, 5, 3, 3, 5, 4
};

static bool start_gl(void)
{
	static const EGLint wanted[] = {
		EGL_SURFACE_TYPE,    EGL_PBUFFER_BIT, EGL_RED_SIZE, 8,
		EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,  EGL_NONE,
	};
	static const EGLint size[] = { EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE,
				       EGL_NONE };
	EGLDisplay display = eglGetPlatformDisplay(
		EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
	EGLSurface surface;
	EGLContext context;
	EGLConfig config;
	EGLint count;

	if (!eglInitialize(display, NULL, NULL) ||
	    !eglBindAPI(EGL_OPENGL_API) ||
	    !eglChooseConfig(display, wanted, &config, 1, &count) || !count)
		return false;
	surface = eglCreatePbufferSurface(display, config, size);
	context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
	return surface && context &&
	       eglMakeCurrent(display, surface, surface, context);
}

/* What the kernel says of this process's DRM file, or -1 if it has none. */
static long kernel_handles(void)
{
	static const char key[] = "gemgl-handles:";
	long handles = -1;
	glob_t files;

	if (glob("/proc/self/fdinfo/*", 0, NULL, &files))
		return -1;
	for (size_t i = 0; i < files.gl_pathc; i++) {
		FILE *file = fopen(files.gl_pathv[i], "re");
		char line[128];

		if (!file)
			continue;
		while (fgets(line, sizeof(line), file))
			if (!strncmp(line, key, strlen(key)))
				handles = strtol(line + strlen(key), NULL, 10);
		fclose(file);
	}
	globfree(&files);
	return handles;
}

static void print_count(const char *when)
{
	long handles = kernel_handles();

	if (handles >= 0)
		printf("kernel's handle count %s: %ld\n", when, handles);
	else
		printf("embedded device's handle count %s: %ld\n", when,
		       (long)gemgl_live_handles());
}

/* Returns 0 if there was no memory for it. */
static GLuint create_buffer(const char *what, GLenum target, const void *data,
			    GLint size)
{
	GLint stored = 0;
	GLuint name;

	glGenBuffers(1, &name);
	glBindBuffer(target, name);
	glBufferData(target, size, NULL, GL_STATIC_DRAW);
	glBufferSubData(target, 0, size, data);
	glGetBufferParameteriv(target, GL_BUFFER_SIZE, &stored);
	if (stored != size) {
		glDeleteBuffers(1, &name);
		fprintf(stderr, "no VRAM for the %d bytes of the %s\n", size,
			what);
		return 0;
	}
	printf("%s: GL name %u, GEM handle %u, %d bytes\n", what, name,
	       gemgl_buffer_handle(name), size);
	return name;
}

static void draw(void)
{
	glClearColor(0.1f, 0.1f, 0.15f, 1);
	glClear(GL_COLOR_BUFFER_BIT);
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_COLOR_ARRAY);
	glVertexPointer(2, GL_FLOAT, sizeof(struct vertex), NULL);
	glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(struct vertex),
		       (void *)offsetof(struct vertex, color));
	glDrawElements(GL_TRIANGLES, sizeof(indices) / sizeof(indices[0]),
		       GL_UNSIGNED_SHORT, NULL);
}

static bool save(const char *path)
{
	static GLubyte pixels[SIDE][SIDE][3];
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = SIDE,
			    .height = SIDE,
			    .format = PNG_FORMAT_RGB };

	glReadPixels(0, 0, SIDE, SIDE, GL_RGB, GL_UNSIGNED_BYTE, pixels);
	/* GL's rows run upwards, hence the negative stride. */
	if (png_image_write_to_file(&image, path, 0, pixels, -3 * SIDE, NULL))
		return true;
	fprintf(stderr, "cannot write %s: %s\n", path, image.message);
	return false;
}

int main(int argc, char **argv)
{
	GLuint names[2];
	bool drawn;

	if (!start_gl()) {
		fprintf(stderr, "cannot start OpenGL: EGL error 0x%x\n",
			eglGetError());
		return EXIT_FAILURE;
	}
	printf("renderer: %s\n", glGetString(GL_RENDERER));
	print_count("at the start");

	names[0] = create_buffer("vertex buffer", GL_ARRAY_BUFFER, vertices,
				 sizeof(vertices));
	names[1] = create_buffer("index buffer", GL_ELEMENT_ARRAY_BUFFER,
				 indices, sizeof(indices));
	drawn = names[0] && names[1];
	if (drawn) {
		draw();
		drawn = save(argc > 1 ? argv[1] : "gemgl-demo.png");
	}

	print_count("before glDeleteBuffers");
	glDeleteBuffers(2, names);
	print_count("after glDeleteBuffers");
	return drawn ? EXIT_SUCCESS : EXIT_FAILURE;
}
