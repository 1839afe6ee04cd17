// SPDX-License-Identifier: MIT
/*
 * Draws slow frames, hands each over in one of the ways that a GPU's driver would
 * put a fence on the buffer, and takes a screenshot at once.
 */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <gbm.h>

#include "native.h"
#include "readback.h"
#include "tap.h"

#define SIDE 128
#define TURNS 1000 /* Of the shader's loop, for each pixel. */

static struct output output;
static struct gbm_device *gbm;
static EGLDisplay display;
static EGLContext context;
static uint32_t colour = 0x204060;

static void add_shader(GLuint program, GLenum type, const char *source)
{
	GLuint shader = glCreateShader(type);

	glShaderSource(shader, 1, &source, NULL);
	glCompileShader(shader);
	glAttachShader(program, shader);
}

static void use_slow_program(void)
{
	GLuint program = glCreateProgram();

	add_shader(program, GL_VERTEX_SHADER,
		   "#version 300 es\n"
		   "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1,"
		   " gl_VertexID == 2 ? 3 : -1, 0, 1); }");
	add_shader(program, GL_FRAGMENT_SHADER,
		   "#version 300 es\n"
		   "precision highp float; precision highp int;\n"
		   "uniform int colour, turns, zero; out vec4 o;\n"
		   "void main() { int x = int(gl_FragCoord.x);\n"
		   "for (int i = 0; i < turns; i++) x = x * x + i;\n"
		   "ivec3 c = ivec3(colour + (x & zero)) >> ivec3(16, 8, 0);\n"
		   "o = vec4(vec3(c & 255) / 255.0, 1); }");
	glLinkProgram(program);
	glUseProgram(program);
	glUniform1i(glGetUniformLocation(program, "turns"), TURNS);
	glViewport(0, 0, SIDE, SIDE);
	MUST(!glGetError());
}

static void draw(void)
{
	GLint program;

	colour += 0x030507;
	glGetIntegerv(GL_CURRENT_PROGRAM, &program);
	glUniform1i(glGetUniformLocation(program, "colour"), (GLint)colour);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

static uint32_t framebuffer_of(uint32_t handle)
{
	int fb = add_fb(output.fd, handle, SIDE, SIDE, DRM_FORMAT_XRGB8888);

	MUST(fb > 0);
	return fb;
}

static void show(uint32_t handle)
{
	drmModeModeInfo mode = tiny_mode(SIDE, SIDE);

	MUST(!set_mode(&output, &mode, framebuffer_of(handle)));
}

static bool screen_is_whole(void)
{
	static uint32_t pixels[SIDE * SIDE];
	int missing = 0;

	MUST(!capture(output.fd, pixels, sizeof(pixels)));
	for (int i = 0; i < SIDE * SIDE; i++)
		missing += (pixels[i] & 0xffffff) != colour;
	if (missing)
		tap_note("%d of %d pixels are not drawn", missing, SIDE * SIDE);
	return !missing;
}

static void draw_into_new_renderbuffer(void)
{
	GLuint framebuffer, renderbuffer;

	glGenRenderbuffers(1, &renderbuffer);
	glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
	glGenFramebuffers(1, &framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
				  GL_RENDERBUFFER, renderbuffer);
}

/* On a loaded machine any one frame may be done before it is asked for. */
static bool flush_returns_early(void)
{
	draw_into_new_renderbuffer();
	glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, SIDE, SIDE);
	for (int i = 0; i < 10; i++) {
		EGLSync sync;
		EGLint result;

		draw();
		glFlush();
		sync = native_fence(display, NO_FD);
		result = eglClientWaitSync(display, sync,
					   EGL_SYNC_FLUSH_COMMANDS_BIT, 0);
		eglDestroySync(display, sync);
		if (result == EGL_TIMEOUT_EXPIRED)
			return true;
	}
	return false;
}

static bool dup_waits(void)
{
	EGLSync sync;
	bool done;

	draw();
	sync = native_fence(display, NO_FD);
	glFlush();
	done = fence_status(native_dup(display, sync)) == 1;
	return done && eglClientWaitSync(display, sync, 0, 0) ==
			       EGL_CONDITION_SATISFIED;
}

static EGLConfig window_config(void)
{
	static const EGLint wanted[] = { EGL_RENDERABLE_TYPE,
					 EGL_OPENGL_ES3_BIT, EGL_NONE };
	EGLConfig configs[256];
	EGLint count = 0, format = 0, i;

	eglChooseConfig(display, wanted, configs, 256, &count);
	for (i = 0; i < count && format != GBM_FORMAT_XRGB8888; i++)
		eglGetConfigAttrib(display, configs[i], EGL_NATIVE_VISUAL_ID,
				   &format);
	MUST(format == GBM_FORMAT_XRGB8888);
	return configs[i - 1];
}

static bool swap_is_whole(void)
{
	struct gbm_surface *window =
		gbm_surface_create(gbm, SIDE, SIDE, GBM_FORMAT_XRGB8888,
				   GBM_BO_USE_SCANOUT | GBM_BO_USE_RENDERING);
	EGLSurface surface = eglCreatePlatformWindowSurface(
		display, window_config(), window, NULL);
	bool whole = true;

	MUST(surface && eglMakeCurrent(display, surface, surface, context));
	glBindFramebuffer(GL_FRAMEBUFFER, 0);
	for (int i = 0; i < 2; i++) {
		draw();
		MUST(eglSwapBuffers(display, surface));
		show(gbm_bo_get_handle(gbm_surface_lock_front_buffer(window))
			     .u32);
		whole &= screen_is_whole();
	}
	MUST(eglMakeCurrent(display, NULL, NULL, context));
	return whole;
}

/* As wlroots does it: a buffer of GBM's, imported as a dma-buf. */
static void draw_onto_the_screen(void)
{
	struct gbm_bo *bo =
		gbm_bo_create(gbm, SIDE, SIDE, GBM_FORMAT_XRGB8888,
			      GBM_BO_USE_SCANOUT | GBM_BO_USE_RENDERING);
	const EGLAttrib layout[] = { EGL_WIDTH,
				     SIDE,
				     EGL_HEIGHT,
				     SIDE,
				     EGL_LINUX_DRM_FOURCC_EXT,
				     DRM_FORMAT_XRGB8888,
				     EGL_DMA_BUF_PLANE0_FD_EXT,
				     gbm_bo_get_fd(bo),
				     EGL_DMA_BUF_PLANE0_OFFSET_EXT,
				     0,
				     EGL_DMA_BUF_PLANE0_PITCH_EXT,
				     gbm_bo_get_stride(bo),
				     EGL_NONE };
	EGLImage image = eglCreateImage(display, EGL_NO_CONTEXT,
					EGL_LINUX_DMA_BUF_EXT, NULL, layout);

	MUST(image);
	draw_into_new_renderbuffer();
	EXTENSION(PFNGLEGLIMAGETARGETRENDERBUFFERSTORAGEOESPROC,
		  glEGLImageTargetRenderbufferStorageOES)
	(GL_RENDERBUFFER, image);
	MUST(glCheckFramebufferStatus(GL_FRAMEBUFFER) ==
	     GL_FRAMEBUFFER_COMPLETE);
	show(gbm_bo_get_handle(bo).u32);
}

static void flush(void)
{
	glFlush();
}

static void flush_by_gl_wait(void)
{
	glClientWaitSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0),
			 GL_SYNC_FLUSH_COMMANDS_BIT, 0);
}

static void flush_by_egl_wait(void)
{
	eglClientWaitSync(display, eglCreateSync(display, EGL_SYNC_FENCE, NULL),
			  EGL_SYNC_FLUSH_COMMANDS_BIT, 0);
}

static void wait_for_client(void)
{
	eglWaitClient();
}

static void release(void)
{
	eglMakeCurrent(display, NULL, NULL, EGL_NO_CONTEXT);
}

static void check_handover(const char *name, void (*hand_over)(void))
{
	draw();
	hand_over();
	tap_check(screen_is_whole(), "a dma-buf is whole after %s", name);
	MUST(eglMakeCurrent(display, NULL, NULL, context));
	glFinish();
}

int main(void)
{
	static const EGLint es3[] = { EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE };

	output = find_output(open_node("gemgl", PRIMARY_NODE));
	gbm = gbm_create_device(output.fd);
	display = eglGetPlatformDisplay(EGL_PLATFORM_GBM_KHR, gbm, NULL);
	MUST(eglInitialize(display, NULL, NULL));
	context = eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL, es3);
	MUST(context && eglMakeCurrent(display, NULL, NULL, context));
	use_slow_program();

	/* These three come before the process has a shared image. */
	tap_check(flush_returns_early(),
		  "off-screen rendering goes on after a flush and a fence");
	tap_check(dup_waits(),
		  "a descriptor is not signalled before its fence");
	tap_check(swap_is_whole(), "a GBM surface is whole after a swap");

	draw_onto_the_screen();
	check_handover("glFlush", flush);
	check_handover("glClientWaitSync has flushed", flush_by_gl_wait);
	check_handover("eglClientWaitSync has flushed", flush_by_egl_wait);
	check_handover("eglWaitClient", wait_for_client);
	check_handover("the context's release", release);
	return tap_finish();
}
