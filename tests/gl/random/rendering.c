// SPDX-License-Identifier: MIT
/* Operations in which the renderer reads and writes buffers. */
#include "paint.h"
#include "script.h"

/*
 * Buffers are read and written in the vertex stage, which llvmpipe runs within
 * the call: plain Mesa does not order later writes after a fragment's reads.
 */
static const char vertex_shader[] =
	"layout(location = 0) in vec4 a;"
	"layout(location = 1) in vec4 b;"
	"layout(std140, binding = 0) uniform U { uvec4 constant; };"
	"layout(std430, binding = 0) buffer S { uint given, taken; };"
	"layout(binding = 0) uniform atomic_uint counter;"
	"layout(location = 1) uniform highp samplerBuffer texels;"
	"layout(location = 0) uniform bvec3 usable;"
	"flat out uint sum;"
	"void main() {"
	"  sum = packUnorm4x8(a) + 3u * packUnorm4x8(b);"
	"  if (usable.x) sum += 5u * constant.y;"
	"  if (usable.y) { sum += 7u * given; taken = sum; }"
	"  if (usable.z) sum += 11u * atomicCounterIncrement(counter);"
	"  sum += 13u * packUnorm4x8(texelFetch(texels, 1));"
	"  gl_Position = vec4(0.0, 0.0, 0.0, 1.0);"
	"  gl_PointSize = 1.0;"
	"}";

static const char fragment_shader[] =
	"flat in uint sum;"
	"out vec4 color;"
	"void main() { color = unpackUnorm4x8(sum); }";

static GLuint programs[2];
/* On unit 1, since llvmpipe crashes on a buffer texture with no texels. */
static GLuint other_texels;

void prepare_group(void)
{
	static const char *const varying = "sum";

	for (size_t i = 0; i < ARRAY_SIZE(programs); i++) {
		programs[i] = program_compile(vertex_shader, fragment_shader);
		glTransformFeedbackVaryings(programs[i], 1, &varying,
					    GL_SEPARATE_ATTRIBS);
		program_link(programs[i]);
	}
	other_texels = buffer_create(GL_ARRAY_BUFFER, 64, any_bytes());
	glBindBuffer(GL_ARRAY_BUFFER, 0);
	model_object(other_texels)->size = 64;
}

void prepare_context(void)
{
	GLuint image;

	glActiveTexture(GL_TEXTURE1);
	route_bind(BY_TEXTURE, other_texels);
	glActiveTexture(GL_TEXTURE0);

	glGenTextures(1, &image);
	glBindTexture(GL_TEXTURE_2D, image);
	glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 1, 1);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
			       GL_TEXTURE_2D, image, 0);
	glViewport(0, 0, 1, 1);
	glClear(GL_COLOR_BUFFER_BIT);
}

/* Reading outside a store is undefined, and Mesa does not always check. */
static bool is_large(const struct object *object)
{
	return object && object->size >= 2 * LARGEST_OFFSET;
}

static void note_pixel(void)
{
	uint32_t pixel = 0;

	if (*model_binding(GL_PIXEL_PACK_BUFFER))
		bind_buffer(GL_PIXEL_PACK_BUFFER, 0);
	TRY(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel));
	NOTE("pixel=%08x", pixel);
	here->unfinished = true;
}

static void make_drawable(void)
{
	static const GLenum indexed[] = { GL_UNIFORM_BUFFER,
					  GL_SHADER_STORAGE_BUFFER,
					  GL_ATOMIC_COUNTER_BUFFER,
					  GL_TRANSFORM_FEEDBACK_BUFFER };

	for (size_t i = 0; i < ARRAY_SIZE(indexed); i++) {
		const struct object *object = *model_indexed(indexed[i], 0);

		if (object && !is_large(object))
			bind_base(indexed[i], 0, 0);
	}
	for (GLuint i = 0; i < INDICES; i++) {
		if (is_large(here->array->slots[i]))
			TRY(glEnableVertexAttribArray(i));
		else
			TRY(glDisableVertexAttribArray(i));
	}
	/*
	 * A new program makes Mesa look at every binding again, and so see a
	 * store that another context has replaced.
	 */
	glUseProgram(programs[here->draws % ARRAY_SIZE(programs)]);
	glUniform3i(0, !!*model_indexed(indexed[0], 0),
		    !!*model_indexed(indexed[1], 0),
		    !!*model_indexed(indexed[2], 0));
	glUniform1i(1, !here->texture || !is_large(here->texture->buffer));
}

static bool draw_indirect(void)
{
	static const GLuint command[] = { 1, 1, 2, 0 };

	/* Mesa takes a draw count from it even for this command. */
	if (*model_binding(GL_PARAMETER_BUFFER))
		bind_buffer(GL_PARAMETER_BUFFER, 0);
	return TRY(glBufferSubData(GL_DRAW_INDIRECT_BUFFER, 16, sizeof(command),
				   command)) &&
	       TRY(glDrawArraysIndirect(GL_POINTS, BUFFER_OFFSET(16)));
}

static bool draw_somehow(void)
{
	if (is_large(here->array->elements) && one_in(2))
		return TRY(glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE,
					  BUFFER_OFFSET(below(100))));
	if (is_large(*model_binding(GL_DRAW_INDIRECT_BUFFER)) && one_in(2))
		return draw_indirect();
	return TRY(glDrawArrays(GL_POINTS, below(8), 1));
}

static void draw(void)
{
	bool capturing;

	make_drawable();
	capturing = one_in(2) && TRY(glBeginTransformFeedback(GL_POINTS));
	if (capturing && one_in(4))
		bind_base(GL_TRANSFORM_FEEDBACK_BUFFER, 0, any_name());
	if (draw_somehow())
		here->draws++;
	if (capturing)
		TRY(glEndTransformFeedback());
	note_pixel();
}

static void transfer_pixel(void)
{
	GLenum target =
		CHOOSE("target", GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER);
	void *offset = BUFFER_OFFSET(CHOOSE("offset", 0, 4, 125, 252, 4092));

	if (!*model_binding(target) || one_in(3))
		bind_buffer(target, any_name());
	if (!*model_binding(target))
		return;
	here->unfinished = true;
	if (target == GL_PIXEL_PACK_BUFFER) {
		TRY(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
				 offset));
		return;
	}
	TRY(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA,
			    GL_UNSIGNED_BYTE, offset));
	note_pixel();
}

static void store_query_result(void)
{
	GLintptr offset = CHOOSE("offset", 0, 4, 124, 252, 4096, -4);
	GLuint query;

	glGenQueries(1, &query);
	glBeginQuery(GL_PRIMITIVES_GENERATED, query);
	glEndQuery(GL_PRIMITIVES_GENERATED);
	if (*model_binding(GL_QUERY_BUFFER) && one_in(2))
		TRY(glGetQueryObjectuiv(query, GL_QUERY_TARGET,
					BUFFER_OFFSET(offset)));
	else
		TRY(glGetQueryBufferObjectuiv(query, any_name(),
					      GL_QUERY_RESULT, offset));
	glDeleteQueries(1, &query);
	here->unfinished = true;
}

const struct operation rendering_operations[] = {
	{ draw, 20, EVERY_API },
	{ transfer_pixel, 6, EVERY_API },
	{ store_query_result, 2, DESKTOP },
	{ 0 },
};
