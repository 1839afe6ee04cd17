// SPDX-License-Identifier: MIT
/* Uses of what a shader wrote. See barriers.suite. */
#include "streams.h"

#define SIZE 256
#define COMPUTE "layout(local_size_x = 1) in;"
#define BLOCK(qualifier) \
	"layout(binding = 0, std430) " qualifier " buffer B { uint w[]; };"
#define IMAGE(qualifier) \
	"layout(binding = 0, rgba8) " qualifier " uniform image2D picture;"
#define AT "layout(location = 0) uniform int at;"

static void dispatch(const char *source)
{
	use_compute(source);
	glDispatchCompute(1, 1, 1);
}

static GLuint new_block(void)
{
	GLuint buffer;

	stage(CORE, NULL);
	buffer = vertex_storage(SIZE);
	glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
	return buffer;
}

/* The bad one gives every bit but the one that is needed. */
static void barrier(bool bad, GLbitfield bit)
{
	glMemoryBarrier(bad ? GL_ALL_BARRIER_BITS & 0xffef & ~bit : bit);
}

static void write_block(void)
{
	dispatch(COMPUTE BLOCK("") "void main() { w[0] = w[1] = w[2] = 1u; }");
}

/* The body uses @buffer, after a shader has written its first three words. */
#define USES_BUFFER(name, bit)                   \
	static void name##_use(GLuint buffer);   \
	SCENARIO(name)                           \
	{                                        \
		GLuint buffer = new_block();     \
		write_block();                   \
		barrier(bad, bit);               \
		use_program(VS_COVER, FS_WHITE); \
		name##_use(buffer);              \
	}                                        \
	static void name##_use(GLuint buffer)

USES_BUFFER(as_vertices, GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT)
{
	use_program(VS_POINT, FS_WHITE);
	glDrawArrays(GL_POINTS, 0, 1);
}

USES_BUFFER(as_indices, GL_ELEMENT_ARRAY_BARRIER_BIT)
{
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
	glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, NULL);
}

USES_BUFFER(as_commands, GL_COMMAND_BARRIER_BIT)
{
	glBindBuffer(GL_DRAW_INDIRECT_BUFFER, buffer);
	glDrawArraysIndirect(GL_POINTS, NULL);
}

USES_BUFFER(as_uniforms, GL_UNIFORM_BARRIER_BIT)
{
	glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
	use_program(VS_COVER, "layout(binding = 0) uniform U { vec4 tint; };"
			      "out vec4 o; void main() { o = tint; }");
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

USES_BUFFER(as_storage, GL_SHADER_STORAGE_BARRIER_BIT)
{
	use_program(VS_COVER,
		    BLOCK("") "out vec4 o; void main() { o = vec4(w[0]); }");
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

USES_BUFFER(as_storage_to_change, GL_SHADER_STORAGE_BARRIER_BIT)
{
	dispatch(COMPUTE BLOCK("") "void main() { w[1] += 1u; }");
}

USES_BUFFER(as_texels, GL_TEXTURE_FETCH_BARRIER_BIT)
{
	GLuint texture;

	glCreateTextures(GL_TEXTURE_BUFFER, 1, &texture);
	glTextureBuffer(texture, GL_RGBA8, buffer);
	glBindTextureUnit(0, texture);
	use_program(VS_COVER, "uniform samplerBuffer s; out vec4 o;"
			      "void main() { o = texelFetch(s, 0); }");
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

USES_BUFFER(as_pixels, GL_PIXEL_BUFFER_BARRIER_BIT)
{
	texture_of(GL_TEXTURE_2D, GL_RGBA8, 1, 1);
	glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
	glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE,
			NULL);
}

USES_BUFFER(by_read_back, GL_BUFFER_UPDATE_BARRIER_BIT)
{
	uint32_t words[3];

	glFinish();
	glGetNamedBufferSubData(buffer, 0, sizeof(words), words);
}

USES_BUFFER(by_map, GL_BUFFER_UPDATE_BARRIER_BIT)
{
	glMapNamedBuffer(buffer, GL_READ_ONLY);
}

static GLuint new_image(void)
{
	GLuint texture;

	stage(CORE, NULL);
	texture = texture_of(GL_TEXTURE_2D, GL_RGBA8, 1, 1);
	glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA8);
	return texture;
}

static void write_image(void)
{
	dispatch(COMPUTE IMAGE(
		"") "void main() { imageStore(picture, ivec2(0), vec4(1)); }");
}

static void load_image(void)
{
	use_program(VS_COVER, IMAGE("") "out vec4 o; void main() {"
					"o = imageLoad(picture, ivec2(0)); }");
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

#define USES_IMAGE(name, bit)                   \
	static void name##_use(GLuint texture); \
	SCENARIO(name)                          \
	{                                       \
		GLuint texture = new_image();   \
		write_image();                  \
		barrier(bad, bit);              \
		name##_use(texture);            \
	}                                       \
	static void name##_use(GLuint texture)

USES_IMAGE(image_sampled, GL_TEXTURE_FETCH_BARRIER_BIT)
{
	use_program(VS_COVER, FS_SAMPLE);
	glDrawArrays(GL_TRIANGLES, 0, 3);
}

USES_IMAGE(image_loaded, GL_SHADER_IMAGE_ACCESS_BARRIER_BIT)
{
	load_image();
}

USES_IMAGE(image_attached, GL_FRAMEBUFFER_BARRIER_BIT)
{
	attach(GL_COLOR_ATTACHMENT0, texture, 0);
	read_pixel();
}

USES_IMAGE(image_read_back, GL_TEXTURE_UPDATE_BARRIER_BIT)
{
	uint32_t texels[SIDE][SIDE];

	glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

/* The unit allows writes, and the shader makes none. */
SCENARIO(image_only_loaded)
{
	new_image();
	if (bad)
		write_image();
	else
		load_image();
	load_image();
}

SCENARIO(counter_read_back)
{
	GLuint buffer = new_block(), count;

	glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, buffer);
	use_program(VS_COVER,
		    "layout(binding = 0) uniform atomic_uint n; out vec4 o;"
		    "void main() { o = vec4(atomicCounterIncrement(n)); }");
	glDrawArrays(GL_TRIANGLES, 0, 3);
	barrier(bad, GL_BUFFER_UPDATE_BARRIER_BIT);
	glGetNamedBufferSubData(buffer, 0, sizeof(count), &count);
}

SCENARIO(barrier_comes_first)
{
	new_block();
	if (bad)
		glMemoryBarrier(GL_ALL_BARRIER_BITS);
	write_block();
	if (!bad)
		glMemoryBarrier(GL_ALL_BARRIER_BITS);
	as_vertices_use(0);
}

SCENARIO(region_lacks_vertices)
{
	new_block();
	write_block();
	if (bad)
		glMemoryBarrierByRegion(GL_ALL_BARRIER_BITS);
	else
		glMemoryBarrier(GL_ALL_BARRIER_BITS);
	as_vertices_use(0);
}

static void write_word(int word)
{
	use_compute(COMPUTE BLOCK("") AT
		    "void main() { if (at >= 0) w[at] = w[at] + 1u; }");
	glUniform1i(0, word);
	glDispatchCompute(1, 1, 1);
}

SCENARIO(block_not_written)
{
	new_block();
	write_word(bad ? 0 : -1);
	as_vertices_use(0);
}

SCENARIO(other_part_written)
{
	new_block();
	write_word(bad ? 3 : 4);
	as_vertices_use(0);
}

SCENARIO(dispatches_side_by_side)
{
	new_block();
	write_word(0);
	write_word(bad ? 0 : 1);
}

/* Atomic operations add up in any order, but not with a plain write. */
SCENARIO(atomics_add_up)
{
	const char *add =
		COMPUTE BLOCK("") "void main() { atomicAdd(w[0], 1u); }";

	new_block();
	if (bad)
		write_word(0);
	else
		dispatch(add);
	dispatch(add);
}

#define COUNTER "layout(binding = 0) uniform atomic_uint n;"

SCENARIO(counters_add_up)
{
	const char *add = COMPUTE COUNTER
		"void main() { atomicCounterIncrement(n); }";

	glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, new_block());
	dispatch(add);
	dispatch(bad ? COMPUTE COUNTER BLOCK(
			       "") "void main() { w[9] = atomicCounter(n); }" :
		       add);
}

SCENARIO(results_under_a_map)
{
	GLuint buffer = new_block();

	glMapNamedBufferRange(buffer, 0, SIZE,
			      GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT);
	write_block();
	if (!bad)
		glMemoryBarrier(GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT);
	wait_for(fence());
	glUnmapNamedBuffer(buffer);
}

/* The change is the counter's, though the block could have made it too. */
SCENARIO(two_routes_to_one_word)
{
	glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, new_block());
	write_block();
	glMemoryBarrier(bad ? GL_COMMAND_BARRIER_BIT :
			      GL_ATOMIC_COUNTER_BARRIER_BIT);
	dispatch(
		bad ? COMPUTE COUNTER
			"void main() { atomicCounterIncrement(n); }" :
		      COMPUTE COUNTER BLOCK("") AT
			"void main() { if (at > 0) w[at] = 1u; atomicCounterIncrement(n); }");
}
