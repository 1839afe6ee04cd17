// SPDX-License-Identifier: MIT
/* Draws and dispatches that reach outside their buffers. */
#include "kit.h"

#define VS_TWO                                   \
	"layout(location = 0) in vec2 position;" \
	"layout(location = 1) in float color;"   \
	"void main() { gl_Position = vec4(position, color, 1.0); }"

static const char zeros[1024];

/* Three vertices of 12 bytes each. */
static void set_triangle(enum api api)
{
	stage(api, NULL);
	use_program(VS_TWO, FS_WHITE);
	buffer_of(GL_ARRAY_BUFFER, 36, zeros);
	set_attribute(0, 2, 12, NULL);
	set_attribute(1, 1, 12, OFFSET(8));
}

SCENARIO(count_too_high)
{
	set_triangle(ES);
	glDrawArrays(GL_TRIANGLES, 0, bad ? 36 : 3);
}

SCENARIO(last_vertex_cut)
{
	set_triangle(CORE);
	buffer_of(GL_ARRAY_BUFFER, 2 * 16 + 4 - bad, zeros);
	set_attribute(1, 1, 16, NULL);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

SCENARIO(attribute_not_read)
{
	set_triangle(CORE);
	buffer_of(GL_ARRAY_BUFFER, 4, zeros);
	set_attribute(bad ? 1 : 2, 1, 0, NULL);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

SCENARIO(empty_draws)
{
	set_triangle(CORE);
	glDrawArrays(GL_TRIANGLES, 100, 0);
	glDrawElements(GL_TRIANGLES, 0, GL_UNSIGNED_INT, OFFSET(4));
	glDrawArraysInstanced(GL_TRIANGLES, 100, 3, bad);
}

SCENARIO(store_shrunk)
{
	set_triangle(CORE);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	glBufferData(GL_ARRAY_BUFFER, bad ? 0 : 48, zeros, GL_STATIC_DRAW);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

/* Of two pointers that are set again, only one is as it was. */
SCENARIO(pointer_moved)
{
	set_triangle(CORE);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	buffer_of(GL_ARRAY_BUFFER, 36, zeros);
	glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 12, NULL);
	glVertexAttribPointer(1, 1, GL_FLOAT, GL_FALSE, 12,
			      OFFSET(8 + 4 * bad));
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

SCENARIO(same_pointer_in_other_buffer)
{
	set_triangle(CORE);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	buffer_of(GL_ARRAY_BUFFER, 36 - bad, zeros);
	glVertexAttribPointer(1, 1, GL_FLOAT, GL_FALSE, 12, OFFSET(8));
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

SCENARIO(fixed_function)
{
	stage(COMPAT, NULL);
	buffer_of(GL_ARRAY_BUFFER, 32, zeros);
	glVertexPointer(2, GL_FLOAT, 0, NULL);
	glEnableClientState(GL_VERTEX_ARRAY);
	buffer_of(GL_ARRAY_BUFFER, bad ? 12 : 16, zeros);
	glColorPointer(4, GL_UNSIGNED_BYTE, 0, NULL);
	glEnableClientState(GL_COLOR_ARRAY);
	glDrawArrays(GL_QUADS, 0, 4);
}

SCENARIO(client_indices)
{
	const GLushort indices[] = { 0, 1, 2 + bad };

	set_triangle(COMPAT);
	glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, indices);
}

SCENARIO(sum_wraps)
{
	const GLuint indices[] = { UINT32_MAX, 0, 1 + bad };

	set_triangle(CORE);
	buffer_of(GL_ELEMENT_ARRAY_BUFFER, sizeof(indices), indices);
	glDrawElementsBaseVertex(GL_TRIANGLES, 3, GL_UNSIGNED_INT, NULL, 1);
}

SCENARIO(commands_past_buffer)
{
	set_triangle(CORE);
	buffer_of(GL_DRAW_INDIRECT_BUFFER, 32, zeros);
	glMultiDrawArraysIndirect(GL_TRIANGLES, NULL, 2 + bad, 0);
}

SCENARIO(dispatch_past_buffer)
{
	stage(CORE, NULL);
	use_compute("layout(local_size_x = 1) in; void main() {}");
	buffer_of(GL_DISPATCH_INDIRECT_BUFFER, 16, zeros);
	glDispatchComputeIndirect(bad ? 8 : 4);
}

static void use_uniform_block(enum api api)
{
	stage(api, NULL);
	use_program(
		VS_COVER,
		"layout(std140, binding = 2) uniform Light { vec4 tint;"
		"float gain; }; out vec4 o; void main() { o = tint * gain; }");
}

SCENARIO(block_unbound)
{
	use_uniform_block(CORE);
	glDrawArrays(GL_TRIANGLES, 0, 0);
	glBindBufferBase(GL_UNIFORM_BUFFER, bad ? 0 : 2,
			 buffer_of(GL_UNIFORM_BUFFER, 32, zeros));
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

SCENARIO(block_too_small)
{
	use_uniform_block(ES);
	glBindBufferRange(GL_UNIFORM_BUFFER, 2,
			  buffer_of(GL_UNIFORM_BUFFER, 512, zeros), 256,
			  bad ? 20 : 32);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

SCENARIO(range_past_store)
{
	use_uniform_block(CORE);
	glBindBufferRange(GL_UNIFORM_BUFFER, 2,
			  buffer_of(GL_UNIFORM_BUFFER, 320, zeros), 256,
			  bad ? 256 : 64);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

/* A range for feedback may go past its store, and an attribute may not. */
SCENARIO(feedback_range_past_store)
{
	GLuint program;

	set_triangle(CORE);
	program = use_program(VS_TWO, FS_WHITE);
	glTransformFeedbackVaryings(program, 1,
				    (const char *[]){ "gl_Position" },
				    GL_INTERLEAVED_ATTRIBS);
	glLinkProgram(program);
	glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
			  buffer_of(GL_TRANSFORM_FEEDBACK_BUFFER, 32, zeros), 0,
			  64);
	glBeginTransformFeedback(GL_POINTS);
	glDrawArrays(GL_POINTS, 0, 3 + bad);
	glEndTransformFeedback();
	REQUIRE(glGetError() == GL_NO_ERROR);
}

/* Unlike a uniform block, it needs no padding behind its last member. */
SCENARIO(storage_too_small)
{
	stage(CORE, NULL);
	use_compute("layout(local_size_x = 1) in; layout(std430, binding = 1)"
		    "buffer Sums { vec4 total; uint count; };"
		    "void main() { count++; }");
	glDispatchCompute(1, 0, 1);
	glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1,
			 buffer_of(GL_SHADER_STORAGE_BUFFER, bad ? 16 : 20,
				   zeros));
	glDispatchCompute(1, 1, 1);
}

/* Mesa says of both blocks that no shader refers to them. */
SCENARIO(unsized_storage_unbound)
{
	stage(CORE, NULL);
	use_compute("layout(local_size_x = 1) in;"
		    "layout(std430, binding = 1) buffer Idle { uint sum[]; };"
		    "layout(std430, binding = 2) buffer Sums { uint sums[]; };"
		    "void main() { sums[gl_WorkGroupID.x] = 1u; }");
	glBindBufferBase(GL_SHADER_STORAGE_BUFFER, bad ? 0 : 2,
			 buffer_of(GL_SHADER_STORAGE_BUFFER, 4, zeros));
	glDispatchCompute(1, 1, 1);
}

SCENARIO(counters_too_small)
{
	stage(CORE, NULL);
	use_compute("layout(local_size_x = 1) in;"
		    "layout(binding = 0, offset = 4) uniform atomic_uint hits;"
		    "void main() { atomicCounterIncrement(hits); }");
	glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0,
			 buffer_of(GL_ATOMIC_COUNTER_BUFFER, bad ? 4 : 8,
				   zeros));
	glDispatchCompute(1, 1, 1);
}

SCENARIO(robust_access)
{
	set_triangle(bad ? CORE : ROBUST);
	glDrawArrays(GL_TRIANGLES, 0, 6);
	use_uniform_block(ROBUST);
	glBindBufferBase(GL_UNIFORM_BUFFER, 2,
			 buffer_of(GL_UNIFORM_BUFFER, 16, zeros));
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

SCENARIO(robust_promise)
{
	const GLubyte indices[] = { 0, 1, 2 };

	set_triangle(ROBUST);
	buffer_of(GL_ELEMENT_ARRAY_BUFFER, sizeof(indices), indices);
	glDrawRangeElements(GL_TRIANGLES, bad, 2, 3, GL_UNSIGNED_BYTE, NULL);
}

/* Mesa crashes on the next two. */
SCENARIO(index_buffer_missing)
{
	set_triangle(CORE);
	if (!bad)
		buffer_of(GL_ELEMENT_ARRAY_BUFFER, 12, zeros);
	glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, OFFSET(6));
}

/* A pointer to no memory is right if the first vertex makes up for it. */
SCENARIO(vertex_buffer_missing)
{
	const GLint first = 1 << 26;
	uintptr_t start = (uintptr_t)zeros - first * sizeof(float);

	set_triangle(COMPAT);
	glDisableVertexAttribArray(0);
	glBindBuffer(GL_ARRAY_BUFFER, 0);
	set_attribute(1, 1, 0, OFFSET(bad ? 100000 : start));
	glDrawArrays(GL_TRIANGLES, bad ? 0 : first, 3);
}

SCENARIO(list_called)
{
	stage(COMPAT, NULL);
	buffer_of(GL_ARRAY_BUFFER, 8, zeros);
	glVertexPointer(2, GL_FLOAT, 0, NULL);
	glEnableClientState(GL_VERTEX_ARRAY);
	glNewList(1, GL_COMPILE);
	glDrawArrays(GL_POINTS, 0, 1);
	glEndList();
	glCallList(1);
}
