// SPDX-License-Identifier: MIT
/*
 * One buffer in two processes. A child fills and exports it, deletes its own
 * buffer and exits. The parent then draws from the same memory.
 *
 *	cc share.c $(pkg-config --cflags --libs gemgl)
 */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <gemgl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* Green, then a corner, for a triangle that covers the viewport. */
static const GLfloat triangle[3][6] = {
	{ 0, 1, 0, -1, -1, 0 },
	{ 0, 1, 0, 3, -1, 0 },
	{ 0, 1, 0, -1, 3, 0 },
};

static void require(bool done, const char *what)
{
	if (done)
		return;
	perror(what);
	exit(EXIT_FAILURE);
}

/* With a framebuffer of one pixel. */
static void start_gl(void)
{
	EGLDisplay display = eglGetPlatformDisplay(
		EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
	GLuint framebuffer, color;
	EGLContext context;

	require(eglInitialize(display, NULL, NULL), "eglInitialize");
	eglBindAPI(EGL_OPENGL_API);
	context = eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL, NULL);
	require(context && eglMakeCurrent(display, NULL, NULL, context),
		"eglMakeCurrent");

	glCreateRenderbuffers(1, &color);
	glNamedRenderbufferStorage(color, GL_RGBA8, 1, 1);
	glCreateFramebuffers(1, &framebuffer);
	glNamedFramebufferRenderbuffer(framebuffer, GL_COLOR_ATTACHMENT0,
				       GL_RENDERBUFFER, color);
	glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
	glViewport(0, 0, 1, 1);
}

/* Sends *@fd over a Unix socket, or receives it. */
static void pass_descriptor(int socket, int *fd, bool sending)
{
	union {
		struct cmsghdr header;
		char space[CMSG_SPACE(sizeof(int))];
	} control = { .header = { .cmsg_len = CMSG_LEN(sizeof(int)),
				  .cmsg_level = SOL_SOCKET,
				  .cmsg_type = SCM_RIGHTS } };
	char byte = 0;
	struct msghdr message = { .msg_iov = &(struct iovec){ &byte, 1 },
				  .msg_iovlen = 1,
				  .msg_control = &control,
				  .msg_controllen = sizeof(control) };

	memcpy(CMSG_DATA(&control.header), fd, sizeof(*fd));
	require((sending ? sendmsg(socket, &message, 0) :
			   recvmsg(socket, &message, 0)) == 1,
		"passing the descriptor");
	memcpy(fd, CMSG_DATA(&control.header), sizeof(*fd));
}

static void produce(int socket)
{
	GLuint name;
	int fd;

	start_gl();
	glCreateBuffers(1, &name);
	glNamedBufferData(name, sizeof(triangle), NULL, GL_STATIC_DRAW);
	/* Before first use, while the move that it makes costs nothing. */
	fd = gemgl_buffer_export(name);
	require(fd >= 0, "gemgl_buffer_export");
	glNamedBufferSubData(name, 0, sizeof(triangle), triangle);
	pass_descriptor(socket, &fd, true);
	close(fd);
	glDeleteBuffers(1, &name);
}

static void consume(int socket)
{
	GLubyte pixel[4] = { 0 };
	GLuint name;
	int fd = -1;

	start_gl();
	pass_descriptor(socket, &fd, false);
	glGenBuffers(1, &name);
	require(!gemgl_buffer_import(name, fd), "gemgl_buffer_import");
	close(fd);

	glBindBuffer(GL_ARRAY_BUFFER, name);
	glInterleavedArrays(GL_C3F_V3F, 0, NULL);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
	printf("drew %d %d %d; handles: %d\n", pixel[0], pixel[1], pixel[2],
	       (int)gemgl_live_handles());
	glDeleteBuffers(1, &name);
	printf("deleted; handles: %d\n", (int)gemgl_live_handles());
}

int main(void)
{
	int sockets[2];
	pid_t child;

	require(!socketpair(AF_UNIX, SOCK_STREAM, 0, sockets), "socketpair");
	child = fork();
	require(child >= 0, "fork");
	if (!child) {
		produce(sockets[0]);
		return EXIT_SUCCESS;
	}
	close(sockets[0]);
	require(waitpid(child, NULL, 0) == child, "waitpid");
	puts("the exporter has exited");
	consume(sockets[1]);
	return EXIT_SUCCESS;
}
