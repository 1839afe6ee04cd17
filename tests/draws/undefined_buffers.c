// SPDX-License-Identifier: MIT
/* Undefined bytes. Each good twin is as like its mistake as the rules allow. */
#include <string.h>

#include "kit.h"

#define VS_POINT "in vec4 place; void main() { gl_Position = place; }"
#define FS_BLOCK(body)                                                  \
	"uniform Look { vec4 tint; vec4 lamps[8]; }; uniform bool lit;" \
	"out vec4 o; void main() { " body " }"
#define COMPUTE(body)                                                     \
	"layout(local_size_x = 1) in;"                                    \
	"layout(std430, binding = 0) buffer In { uint numbers[]; } from;" \
	"layout(std430, binding = 1) buffer Out { uint sum; };"           \
	"void main() { " body " }"
#define PERSISTENT \
	(GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT)

static const char zeros[256];

/* Attribute 0 is in the result, which has room for 4 vertices and no data. */
static GLuint points(enum api api, int stride)
{
	GLuint buffer;

	stage(api, NULL);
	use_program(VS_POINT, FS_WHITE);
	buffer = buffer_of(GL_ARRAY_BUFFER, 4L * stride, NULL);
	set_attribute(0, 2, stride, NULL);
	return buffer;
}

static void upload(GLenum target, GLintptr offset, GLsizeiptr size)
{
	glBufferSubData(target, offset, size, zeros);
}

SCENARIO(padding_between_vertices)
{
	points(ES, 16);
	for (long i = 0; i < 4; i++)
		upload(GL_ARRAY_BUFFER, 16 * i, bad && i == 2 ? 4 : 8);
	glDrawArrays(GL_POINTS, 0, 4);
}

SCENARIO(vertex_that_no_index_picks)
{
	const GLushort indices[] = { 3, 0xffff, bad ? 2 : 3, 0 };

	points(CORE, 8);
	upload(GL_ARRAY_BUFFER, 0, 8);
	upload(GL_ARRAY_BUFFER, 24, 8);
	buffer_of(GL_ELEMENT_ARRAY_BUFFER, sizeof(indices), indices);
	glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
	glDrawElements(GL_LINE_STRIP, 4, GL_UNSIGNED_SHORT, NULL);
}

SCENARIO(gap_between_batches)
{
	points(CORE, 8);
	upload(GL_ARRAY_BUFFER, 0, 8);
	upload(GL_ARRAY_BUFFER, 24, 8);
	glDrawArrays(GL_POINTS, 1, 0);
	glMultiDrawArrays(GL_POINTS, (GLint[]){ 3, 0 },
			  (GLsizei[]){ 1, 1 + bad }, 2);
}

SCENARIO(orphaned_and_half_refilled)
{
	points(COMPAT, 8);
	upload(GL_ARRAY_BUFFER, 0, 32);
	glBufferData(GL_ARRAY_BUFFER, 32, NULL, GL_STREAM_DRAW);
	upload(GL_ARRAY_BUFFER, 0, 16);
	glDrawArrays(GL_POINTS, 0, 2 + bad);
}

SCENARIO(map_invalidates_the_rest)
{
	points(ES, 8);
	upload(GL_ARRAY_BUFFER, 0, 32);
	memset(glMapBufferRange(GL_ARRAY_BUFFER, 16, 16,
				GL_MAP_WRITE_BIT |
					(bad ? GL_MAP_INVALIDATE_BUFFER_BIT :
					       GL_MAP_INVALIDATE_RANGE_BIT)),
	       0, 16);
	glUnmapBuffer(GL_ARRAY_BUFFER);
	glDrawArrays(GL_POINTS, 0, 4);
}

SCENARIO(invalidated_under_a_map)
{
	GLuint buffer = points(CORE, 8);

	glBufferStorage(GL_ARRAY_BUFFER, 32, NULL, PERSISTENT);
	glMapBufferRange(GL_ARRAY_BUFFER, 0, bad ? 24 : 32, PERSISTENT);
	glInvalidateBufferData(buffer);
	glDrawArrays(GL_POINTS, 0, 4);
}

SCENARIO(grown_by_a_copy)
{
	GLuint buffer = points(CORE, 8);

	buffer_of(GL_COPY_READ_BUFFER, 32, NULL);
	upload(GL_COPY_READ_BUFFER, 0, 24);
	glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0, 0, 32);
	glGetNamedBufferSubData(buffer, 0, 32, (char[32]){ 0 });
	glDrawArrays(GL_POINTS, 0, 3 + bad);
}

SCENARIO(written_by_feedback)
{
	GLuint buffer = points(CORE, 16);
	GLuint capture = use_program(
		"layout(xfb_offset = 0) out vec4 v; void main() { v = vec4(1); }",
		FS_WHITE);

	glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 0, 48);
	glBeginTransformFeedback(GL_POINTS);
	glDrawArrays(GL_POINTS, 0, 3);
	glEndTransformFeedback();
	glDeleteProgram(capture);
	use_program(VS_POINT, FS_WHITE);
	glDrawArrays(GL_POINTS, 0, 3 + bad);
}

/* The vertex that such an index picks is no second warning. */
SCENARIO(indices_cut_short)
{
	points(CORE, 8);
	upload(GL_ARRAY_BUFFER, 8, 8);
	buffer_of(GL_ELEMENT_ARRAY_BUFFER, 6, NULL);
	glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, bad ? 4 : 6,
			(GLushort[]){ 1, 1, 1 });
	glDrawElements(GL_POINTS, 3, GL_UNSIGNED_SHORT, NULL);
}

SCENARIO(padding_between_commands)
{
	points(CORE, 8);
	buffer_of(GL_DRAW_INDIRECT_BUFFER, 64, NULL);
	upload(GL_DRAW_INDIRECT_BUFFER, 0, 16);
	upload(GL_DRAW_INDIRECT_BUFFER, 32, bad ? 12 : 16);
	glMultiDrawArraysIndirect(GL_POINTS, NULL, 2, 32);
}

SCENARIO(dispatch_of_unknown_size)
{
	stage(CORE, NULL);
	use_compute(COMPUTE(""));
	buffer_of(GL_DISPATCH_INDIRECT_BUFFER, 16, NULL);
	upload(GL_DISPATCH_INDIRECT_BUFFER, 0, bad ? 4 : 12);
	glDispatchComputeIndirect(0);
}

static void bind_block(GLenum target, GLuint binding, const void *data)
{
	glBindBufferBase(target, binding,
			 buffer_of(target, sizeof(zeros), data));
}

SCENARIO(unused_tail_of_a_block)
{
	stage(ES, NULL);
	use_program(VS_COVER, FS_BLOCK("o = tint + lamps[0];"));
	bind_block(GL_UNIFORM_BUFFER, 0, NULL);
	upload(GL_UNIFORM_BUFFER, bad ? 192 : 0, 32);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

SCENARIO(block_behind_a_branch)
{
	stage(CORE, NULL);
	use_program(VS_COVER,
		    bad ? FS_BLOCK("o = tint; if (lit) o *= lamps[0];") :
			  FS_BLOCK("o = vec4(1); if (lit) o *= lamps[0];"));
	bind_block(GL_UNIFORM_BUFFER, 0, NULL);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

SCENARIO(storage_that_is_only_written)
{
	stage(ES, NULL);
	bind_block(GL_SHADER_STORAGE_BUFFER, 0, NULL);
	bind_block(GL_SHADER_STORAGE_BUFFER, 1, NULL);
	use_compute(COMPUTE("from.numbers[0] = 7u;"));
	if (!bad)
		glDispatchCompute(1, 1, 1);
	glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
	use_compute(COMPUTE("sum = from.numbers[0];"));
	glDispatchCompute(1, 1, 1);
}

SCENARIO(storage_under_two_names)
{
	GLuint buffer;

	stage(CORE, NULL);
	buffer = buffer_of(GL_SHADER_STORAGE_BUFFER, 16, NULL);
	glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
	if (bad)
		buffer = buffer_of(GL_SHADER_STORAGE_BUFFER, 16, NULL);
	glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, buffer);
	use_compute(COMPUTE("from.numbers[0] = 0u; atomicAdd(sum, 1u);"));
	glDispatchCompute(1, 1, 1);
}

SCENARIO(counter_never_reset)
{
	stage(CORE, NULL);
	use_compute("layout(local_size_x = 1) in;"
		    "layout(binding = 0) uniform atomic_uint hits;"
		    "void main() { atomicCounterIncrement(hits); }");
	bind_block(GL_ATOMIC_COUNTER_BUFFER, 0, NULL);
	upload(GL_ATOMIC_COUNTER_BUFFER, bad ? 4 : 0, 4);
	glDispatchCompute(1, 1, 1);
}

/* The argument is the number of pieces of padding. */
SCENARIO(many_gaps)
{
	long count = strtol(argument, NULL, 10);

	points(CORE, 16);
	glBufferData(GL_ARRAY_BUFFER, 16 * count, NULL, GL_STATIC_DRAW);
	for (long i = 0; i < count; i++)
		upload(GL_ARRAY_BUFFER, 16 * i, i ? 8 : 4);
	glDrawArrays(GL_POINTS, 0, 1);
}
