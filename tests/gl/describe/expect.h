/* SPDX-License-Identifier: MIT */
/* Compares what printer.c writes with what a case expects. */
#ifndef DESCRIBE_EXPECT_H
#define DESCRIBE_EXPECT_H

#include "objects.h"
#include "test.h"

#define ALL .objects = "all"
#define AT(bytes) BUFFER_OFFSET(bytes)

/* The only client memory that the cases give to GL. */
extern GLuint memory[1024];

/* Prints the description of @command, which must raise no error. */
#define EXPECT(command, text) EXPECT_ERROR(command, GL_NO_ERROR, text)
#define EXPECT_ERROR(command, error, text) \
	(description_take(), (command),    \
	 description_check(__FILE__, __LINE__, error, text))

const char *description_take(void);
void description_check(const char *file, int line, GLenum expected_error,
		       const char *expected);

/* These leave it bound. */
GLuint labelled_buffer(GLenum target, const char *label, GLsizeiptr size,
		       const void *data);
GLuint labelled_texture(GLenum target, const char *label);
/* A framebuffer with one 8x8 renderbuffer, "frame". */
GLuint frame_create(void);
#define FRAME "attachment 0: W frame, 8x8x1\n"

GLuint program_use(const char *vertex, const char *fragment);
/* A separable program of one stage. @body has no #version line. */
GLuint stage_create(GLenum stage, const char *body);

#endif
