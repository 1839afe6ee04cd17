// SPDX-License-Identifier: MIT
/* Every form of draw, and the vertices that it reads. */
#include "expect.h"

#define VERTICES "attribute 0 position: R mesh +0, 2 in 8 bytes, stride 12\n"
#define REST VERTICES FRAME

static const char plain_fragment[] = "out vec4 o; void main() { o = vec4(1); }";

static GLuint mesh_create(void)
{
	GLuint program;

	frame_create();
	program = program_use(
		"layout(location = 0) in vec4 position; void main() { gl_Position = position; }",
		plain_fragment);
	labelled_buffer(GL_ARRAY_BUFFER, "mesh", 1200, NULL);
	glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 12, NULL);
	glEnableVertexAttribArray(0);
	return program;
}

static GLuint array_create(void)
{
	GLuint name;

	glGenVertexArrays(1, &name);
	glBindVertexArray(name);
	return name;
}

TEST(direct_forms, EVERY_API, ALL)
{
	mesh_create();
	labelled_buffer(GL_ELEMENT_ARRAY_BUFFER, "order", 64, NULL);
	EXPECT(glDrawArrays(GL_TRIANGLES, 2, 3),
	       "draw glDrawArrays\n"
	       "mode 4, 3 vertices from 2\n" REST);
	EXPECT(glDrawArraysInstanced(GL_LINES, 1, 2, 5),
	       "draw glDrawArraysInstanced\n"
	       "mode 1, 2 vertices from 1, 5 instances from 0\n" REST);
	EXPECT(glDrawElements(GL_POINTS, 3, GL_UNSIGNED_SHORT, AT(4)),
	       "draw glDrawElements\n"
	       "mode 0, 3 indices of 2 at +4\n"
	       "indices: R order +4, 6 bytes\n" REST);
	EXPECT(glDrawElementsInstanced(GL_POINTS, 3, GL_UNSIGNED_BYTE, AT(1),
				       2),
	       "draw glDrawElementsInstanced\n"
	       "mode 0, 3 indices of 1 at +1, 2 instances from 0\n"
	       "indices: R order +1, 3 bytes\n" REST);
	EXPECT(glDrawElementsBaseVertex(GL_POINTS, 3, GL_UNSIGNED_INT, NULL, 7),
	       "draw glDrawElementsBaseVertex\n"
	       "mode 0, 3 indices of 4 at +0, base 7\n"
	       "indices: R order +0, 12 bytes\n" REST);
	EXPECT(glDrawElementsInstancedBaseVertex(GL_POINTS, 3, GL_UNSIGNED_INT,
						 NULL, 2, 7),
	       "draw glDrawElementsInstancedBaseVertex\n"
	       "mode 0, 3 indices of 4 at +0, base 7, 2 instances from 0\n"
	       "indices: R order +0, 12 bytes\n" REST);
	EXPECT(glDrawRangeElements(GL_POINTS, 0, 9, 3, GL_UNSIGNED_INT, NULL),
	       "draw glDrawRangeElements\n"
	       "mode 0, 3 indices of 4 at +0\n"
	       "promises 0 to 9\n"
	       "indices: R order +0, 12 bytes\n" REST);
	EXPECT(glDrawRangeElementsBaseVertex(GL_POINTS, 1, 9, 3,
					     GL_UNSIGNED_INT, NULL, 2),
	       "draw glDrawRangeElementsBaseVertex\n"
	       "mode 0, 3 indices of 4 at +0, base 2\n"
	       "promises 1 to 9\n"
	       "indices: R order +0, 12 bytes\n" REST);
}

TEST(base_instance_and_multi_forms, DESKTOP, ALL)
{
	const GLint firsts[] = { 5, 1 }, bases[] = { 3, 4 };
	const void *const offsets[] = { AT(20), AT(8) };
	const GLenum modes[] = { GL_LINES, GL_NONE, GL_TRIANGLES };
	const GLsizei counts[] = { 2, 3 };

	mesh_create();
	labelled_buffer(GL_ELEMENT_ARRAY_BUFFER, "order", 64, NULL);
	EXPECT(glDrawArraysInstancedBaseInstance(GL_POINTS, 1, 2, 3, 4),
	       "draw glDrawArraysInstancedBaseInstance\n"
	       "mode 0, 2 vertices from 1, 3 instances from 4\n" REST);
	EXPECT(glDrawElementsInstancedBaseInstance(
		       GL_POINTS, 1, GL_UNSIGNED_BYTE, NULL, 3, 4),
	       "draw glDrawElementsInstancedBaseInstance\n"
	       "mode 0, 1 indices of 1 at +0, 3 instances from 4\n"
	       "indices: R order +0, 1 bytes\n" REST);
	EXPECT(glDrawElementsInstancedBaseVertexBaseInstance(
		       GL_POINTS, 1, GL_UNSIGNED_BYTE, NULL, 3, 2, 4),
	       "draw glDrawElementsInstancedBaseVertexBaseInstance\n"
	       "mode 0, 1 indices of 1 at +0, base 2, 3 instances from 4\n"
	       "indices: R order +0, 1 bytes\n" REST);
	EXPECT(glMultiDrawArrays(GL_POINTS, firsts, counts, 2),
	       "draw glMultiDrawArrays\n"
	       "mode 0, 2 vertices from 5\n"
	       "mode 0, 3 vertices from 1\n" REST);
	EXPECT(glMultiDrawElements(GL_POINTS, counts, GL_UNSIGNED_SHORT,
				   offsets, 2),
	       "draw glMultiDrawElements\n"
	       "mode 0, 2 indices of 2 at +20\n"
	       "mode 0, 3 indices of 2 at +8\n"
	       "indices: R order +8, 16 bytes\n" REST);
	EXPECT(glMultiDrawElementsBaseVertex(
		       GL_POINTS, counts, GL_UNSIGNED_SHORT, offsets, 2, bases),
	       "draw glMultiDrawElementsBaseVertex\n"
	       "mode 0, 2 indices of 2 at +20, base 3\n"
	       "mode 0, 3 indices of 2 at +8, base 4\n"
	       "indices: R order +8, 16 bytes\n" REST);
	EXPECT(glMultiModeDrawArraysIBM(modes, firsts, counts, 2, 8),
	       "draw glMultiModeDrawArraysIBM\n"
	       "mode 1, 2 vertices from 5\n"
	       "mode 4, 3 vertices from 1\n" REST);
	EXPECT(glMultiModeDrawElementsIBM(modes, counts, GL_UNSIGNED_BYTE,
					  offsets, 2, 8),
	       "draw glMultiModeDrawElementsIBM\n"
	       "mode 1, 2 indices of 1 at +20\n"
	       "mode 4, 3 indices of 1 at +8\n"
	       "indices: R order +8, 14 bytes\n" REST);
	/* These aliases have other names for their parameters. */
	EXPECT(glDrawArraysInstancedEXT(GL_POINTS, 1, 2, 3),
	       "draw glDrawArraysInstancedEXT\n"
	       "mode 0, 2 vertices from 1, 3 instances from 0\n" REST);
	EXPECT(glMultiDrawArraysEXT(GL_POINTS, firsts, counts, 1),
	       "draw glMultiDrawArraysEXT\n"
	       "mode 0, 2 vertices from 5\n" REST);
}

TEST(indirect_forms, DESKTOP, ALL)
{
	const GLuint commands[] = { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 };

	mesh_create();
	labelled_buffer(GL_ELEMENT_ARRAY_BUFFER, "order", 64, NULL);
	glBindBuffer(GL_PARAMETER_BUFFER,
		     labelled_buffer(GL_DRAW_INDIRECT_BUFFER, "commands",
				     sizeof(commands), commands));
	EXPECT(glDrawArraysIndirect(GL_POINTS, AT(4)),
	       "draw glDrawArraysIndirect\n"
	       "mode 0, 2 vertices from 4, 3 instances from 5\n"
	       "indirect: R commands +4, 16 bytes\n" REST);
	EXPECT(glDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_SHORT, NULL),
	       "draw glDrawElementsIndirect\n"
	       "mode 0, 1 indices of 2 at +6, base 4, 2 instances from 5\n"
	       "indirect: R commands +0, 20 bytes\n"
	       "indices: R order +6, 2 bytes\n" REST);
	EXPECT(glMultiDrawArraysIndirect(GL_POINTS, NULL, 2, 0),
	       "draw glMultiDrawArraysIndirect\n"
	       "mode 0, 1 vertices from 3, 2 instances from 4\n"
	       "mode 0, 5 vertices from 7, 6 instances from 8\n"
	       "indirect: R commands +0, 32 bytes\n" REST);
	EXPECT(glMultiDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_BYTE, NULL, 2,
					   24),
	       "draw glMultiDrawElementsIndirect\n"
	       "mode 0, 1 indices of 1 at +3, base 4, 2 instances from 5\n"
	       "mode 0, 7 indices of 1 at +9, base 10, 8 instances from 11\n"
	       "indirect: R commands +0, 44 bytes\n"
	       "indices: R order +3, 13 bytes\n" REST);
	EXPECT(glMultiDrawArraysIndirectCountARB(GL_POINTS, NULL, 0, 3, 0),
	       "draw glMultiDrawArraysIndirectCountARB\n"
	       "mode 0, 1 vertices from 3, 2 instances from 4\n"
	       "count: R commands +0, 4 bytes\n"
	       "indirect: R commands +0, 16 bytes\n" REST);
	EXPECT(glMultiDrawElementsIndirectCountARB(GL_POINTS, GL_UNSIGNED_BYTE,
						   NULL, 8, 1, 0),
	       "draw glMultiDrawElementsIndirectCountARB\n"
	       "mode 0, 1 indices of 1 at +3, base 4, 2 instances from 5\n"
	       "count: R commands +8, 4 bytes\n"
	       "indirect: R commands +0, 20 bytes\n"
	       "indices: R order +3, 1 bytes\n" REST);
	/* Mesa refuses it. The command that is in the buffer is still read. */
	EXPECT_ERROR(glMultiDrawArraysIndirect(GL_POINTS, AT(32), 1000, 0),
		     GL_INVALID_OPERATION,
		     "draw glMultiDrawArraysIndirect\n"
		     "mode 0, 9 vertices from 11, 10 instances from 12\n"
		     "indirect: R commands +32, 16000 bytes\n" REST);
}

TEST(feedback_forms, DESKTOP, ALL)
{
	const char *varying = "gl_Position";
	GLuint program = mesh_create(), feedback;

	glTransformFeedbackVaryings(program, 1, &varying,
				    GL_INTERLEAVED_ATTRIBS);
	program_link(program);
	glGenTransformFeedbacks(1, &feedback);
	glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback);
	glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
			  labelled_buffer(GL_COPY_READ_BUFFER, "caught", 256,
					  NULL),
			  16, 64);
	glBeginTransformFeedback(GL_POINTS);
	glEnable(GL_RASTERIZER_DISCARD);
	EXPECT(glDrawArrays(GL_POINTS, 0, 2),
	       "draw glDrawArrays\n"
	       "mode 0, 2 vertices from 0\n" VERTICES
	       "feedback 0: W? caught +16, 64 bytes\n");
	glEndTransformFeedback();
	glDisable(GL_RASTERIZER_DISCARD);
	EXPECT(glDrawTransformFeedback(GL_POINTS, feedback),
	       "draw glDrawTransformFeedback, omits vertices\n"
	       "mode 0, 0 vertices from 0\n" REST);
	EXPECT(glDrawTransformFeedbackStream(GL_POINTS, feedback, 0),
	       "draw glDrawTransformFeedbackStream, omits vertices\n"
	       "mode 0, 0 vertices from 0\n" REST);
	EXPECT(glDrawTransformFeedbackInstanced(GL_POINTS, feedback, 2),
	       "draw glDrawTransformFeedbackInstanced, omits vertices\n"
	       "mode 0, 0 vertices from 0, 2 instances from 0\n" REST);
	EXPECT(glDrawTransformFeedbackStreamInstanced(GL_POINTS, feedback, 0,
						      3),
	       "draw glDrawTransformFeedbackStreamInstanced, omits vertices\n"
	       "mode 0, 0 vertices from 0, 3 instances from 0\n" REST);
}

#define POINT "draw glDrawArrays\nmode 0, 1 vertices from 0\n"

static void draw_point(void)
{
	glDrawArrays(GL_POINTS, 0, 1);
}

/* Each step changes what the draw before it has had remembered. */
TEST(changes_to_a_vertex_array, EVERY_API, ALL)
{
	GLuint array = array_create(), other;

	mesh_create();
	other = labelled_buffer(GL_ARRAY_BUFFER, "other", 256, NULL);
	/* The program does not read this one. */
	glEnableVertexAttribArray(3);
	glVertexAttribPointer(3, 4, GL_FLOAT, GL_FALSE, 0, NULL);
	EXPECT(draw_point(), POINT REST);
	glVertexAttribFormat(0, 4, GL_INT_2_10_10_10_REV, GL_TRUE, 8);
	EXPECT(draw_point(), POINT
	       "attribute 0 position: R mesh +8, 4 in 4 bytes, stride 12\n" FRAME);
	glVertexAttribBinding(0, 3);
	EXPECT(draw_point(), POINT
	       "attribute 0 position: R other +8, 4 in 4 bytes, stride 16\n" FRAME);
	glBindVertexBuffer(3, other, 32, 0);
	EXPECT(draw_point(), POINT
	       "attribute 0 position: R other +40, 4 in 4 bytes, stride 0\n" FRAME);
	glVertexBindingDivisor(3, 2);
	EXPECT(draw_point(), POINT
	       "attribute 0 position: R other +40, 4 in 4 bytes, stride 0, divisor 2\n" FRAME);
	if (current->flags & ES) {
		glDisableVertexAttribArray(0);
	} else {
		array_create();
		glDisableVertexArrayAttrib(array, 0);
		glBindVertexArray(array);
	}
	EXPECT(draw_point(), POINT FRAME);
}

TEST(matrices_and_relinking, EVERY_API, ALL)
{
	GLuint program;

	mesh_create();
	program = program_use(
		"in mat2 turn; void main() { gl_Position = vec4(turn[0], turn[1]); }",
		plain_fragment);
	glBindAttribLocation(program, 4, "turn");
	program_link(program);
	for (GLuint i = 4; i < 7; i++) {
		glVertexAttribPointer(i, 2, GL_SHORT, GL_FALSE, 0, AT(4 * i));
		glEnableVertexAttribArray(i);
	}
	EXPECT(draw_point(), POINT
	       "attribute 4 turn: R mesh +16, 2 in 4 bytes, stride 4\n"
	       "attribute 5 turn: R mesh +20, 2 in 4 bytes, stride 4\n" FRAME);
	glBindAttribLocation(program, 6, "turn");
	program_link(program);
	EXPECT(draw_point(), POINT
	       "attribute 6 turn: R mesh +24, 2 in 4 bytes, stride 4\n" FRAME);
}

TEST(restart_and_client_memory, COMPAT | ES, ALL)
{
	mesh_create();
	glBindBuffer(GL_ARRAY_BUFFER, 0);
	glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, &memory[10]);
	glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
	EXPECT(glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, &memory[1]),
	       "draw glDrawElements\n"
	       "mode 0, 2 indices of 2 at memory+4\n"
	       "restarts at 65535\n"
	       "indices: R memory+4, 4 bytes\n"
	       "attribute 0 position: R memory+40, 3 in 12 bytes, stride 12\n" FRAME);
	if (current->flags & ES)
		return;
	glDisable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
	glEnable(GL_PRIMITIVE_RESTART);
	glPrimitiveRestartIndex(77);
	glDisableVertexAttribArray(0);
	EXPECT(glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, memory),
	       "draw glDrawElements\n"
	       "mode 0, 2 indices of 2 at memory+0\n"
	       "restarts at 77\n"
	       "indices: R memory+0, 4 bytes\n" FRAME);
	memory[0] = memory[1] = 1;
	EXPECT(glDrawArraysIndirect(GL_POINTS, memory),
	       "draw glDrawArraysIndirect\n"
	       "mode 0, 1 vertices from 0\n"
	       "indirect: R memory+0, 16 bytes\n" FRAME);
}

#define POSITION \
	"attribute GL_VERTEX_ARRAY: R mesh +0, 3 in 12 bytes, stride 32\n"
#define NORMAL "attribute GL_NORMAL_ARRAY: R mesh +12, 3 in 3 bytes, stride 3\n"
#define COLOR "attribute GL_COLOR_ARRAY: R mesh +16, 4 in 4 bytes, stride 32\n"
#define TEXCOORD \
	"attribute GL_TEXTURE_COORD_ARRAY: R mesh +20, 2 in 8 bytes, stride 32\n"

static void fixed_mesh_create(void)
{
	frame_create();
	labelled_buffer(GL_ARRAY_BUFFER, "mesh", 1200, NULL);
	glVertexPointer(3, GL_FLOAT, 32, NULL);
	glNormalPointer(GL_BYTE, 0, AT(12));
	glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 32, AT(16));
	glClientActiveTexture(GL_TEXTURE1);
	glTexCoordPointer(2, GL_FLOAT, 32, AT(20));
	glEnableClientState(GL_TEXTURE_COORD_ARRAY);
	glClientActiveTexture(GL_TEXTURE2);
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_NORMAL_ARRAY);
	glEnableClientState(GL_COLOR_ARRAY);
}

TEST(fixed_functions, COMPAT, ALL)
{
	fixed_mesh_create();
	EXPECT(draw_point(), POINT POSITION COLOR FRAME);
	glPushAttrib(GL_ENABLE_BIT);
	glEnable(GL_LIGHTING);
	glActiveTexture(GL_TEXTURE1);
	labelled_texture(GL_TEXTURE_2D, "skin");
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4);
	glEnable(GL_TEXTURE_2D);
	glActiveTexture(GL_TEXTURE3);
	EXPECT(draw_point(), POINT TEXCOORD POSITION NORMAL
	       "sampler 1: R skin, 4x4x1\n" FRAME);
	CHECK_EQ(get_integer(GL_ACTIVE_TEXTURE), GL_TEXTURE3);
	CHECK_EQ(get_integer(GL_CLIENT_ACTIVE_TEXTURE), GL_TEXTURE2);
	glPopAttrib();
	EXPECT(draw_point(), POINT POSITION COLOR FRAME);

	glUseProgram(stage_create(
		GL_VERTEX_SHADER,
		"void main() { gl_Position = vec4(gl_Normal, 1); }"));
	EXPECT(draw_point(), POINT
	       "attribute gl_Normal: R mesh +12, 3 in 3 bytes, stride 3\n" FRAME);
	glUseProgram(stage_create(
		GL_VERTEX_SHADER,
		"layout(location = 0) in vec4 p; void main() { gl_Position = p; }"));
	EXPECT(draw_point(), POINT
	       "attribute p: R mesh +0, 3 in 12 bytes, stride 32\n" FRAME);
}

TEST(lists_and_immediate_forms, COMPAT, ALL)
{
	fixed_mesh_create();
	glNewList(1, GL_COMPILE);
	EXPECT(draw_point(),
	       "draw glDrawArrays, compiled\n"
	       "mode 0, 1 vertices from 0\n" TEXCOORD POSITION NORMAL COLOR);
	EXPECT(glClear(GL_COLOR_BUFFER_BIT), "");
	glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
	glEndList();
	EXPECT((glBegin(GL_POINTS), glArrayElement(0), glCallList(2), glEnd()),
	       "draw glBegin, omits vertices\n" FRAME);
	EXPECT(glRectf(0, 0, 1, 1), "draw glRectf\n" FRAME);
	EXPECT(glDrawPixels(2, 2, GL_RGB, GL_UNSIGNED_BYTE, memory),
	       "draw glDrawPixels\n"
	       "pixels: R memory+0, 14 bytes\n" FRAME);
	EXPECT(glBitmap(9, 2, 0, 0, 0, 0, (const GLubyte *)memory),
	       "draw glBitmap\n"
	       "pixels: R memory+0, 6 bytes\n" FRAME);
	EXPECT(glCopyPixels(1, 2, 3, 4, GL_COLOR),
	       "copy glCopyPixels\n"
	       "attachment 0: R frame, 8x8x1, 3x4x1 at 1 2 0\n" FRAME);
	EXPECT(glCallList(1), "list glCallList, omits list\n"
			      "attachment 0: W? frame, 8x8x1\n");
	EXPECT(glRectf(0, 0, 1, 1), "draw glRectf\n"
				    "attachment 0: - frame, 8x8x1\n");
}

TEST(images_that_are_not_selected, EVERY_API)
{
	mesh_create();
	EXPECT(draw_point(), "draw glDrawArrays, omits images\n"
			     "mode 0, 1 vertices from 0\n" VERTICES);
}

TEST(invalid_draws, EVERY_API, ALL)
{
	mesh_create();
	EXPECT_ERROR(glDrawArrays(GL_POINTS, 0, -1), GL_INVALID_VALUE, "");
	EXPECT_ERROR(glDrawElements(GL_POINTS, 1, GL_FLOAT, NULL),
		     GL_INVALID_ENUM, "");
	/* An error from before a description is still there after it. */
	EXPECT_ERROR((glEnable(GL_NONE), draw_point()), GL_INVALID_ENUM,
		     POINT REST);
}

TEST(opengl_es_1, WITH_ES_1, ALL)
{
	const EGLint wanted[] = { EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE };
	const EGLint size[] = { EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_NONE };
	EGLSurface surface;
	EGLConfig config;
	EGLint count;

	CHECK(display_open());
	CHECK(eglChooseConfig(display, wanted, &config, 1, &count) && count);
	surface = eglCreatePbufferSurface(display, config, size);
	CHECK(eglMakeCurrent(display, surface, surface,
			     eglCreateContext(display, config, NULL, NULL)));
	glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA,
		     GL_UNSIGNED_BYTE, NULL);
	glEnable(GL_TEXTURE_2D);
	glActiveTexture(GL_TEXTURE1);
	glVertexPointer(2, GL_FIXED, 0, memory);
	glEnableClientState(GL_VERTEX_ARRAY);
	EXPECT(draw_point(), POINT
	       "attribute GL_VERTEX_ARRAY: R memory+0, 2 in 8 bytes, stride 8\n"
	       "sampler 0: R unlabelled, 1x1x1\n"
	       "attachment: W surface\n");
	CHECK_EQ(get_integer(GL_ACTIVE_TEXTURE), GL_TEXTURE1);
	CHECK(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE,
			     EGL_NO_CONTEXT));
}
