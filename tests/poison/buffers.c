// SPDX-License-Identifier: MIT
#include "support.h"

#define WORDS 3000
#define KEPT 7u

static uint32_t kept[WORDS];

static void fill_buffer(GLenum target)
{
	for (size_t i = 0; i < WORDS; i++)
		kept[i] = KEPT;
	buffer_of(target, sizeof(kept), kept);
}

/* The words from @first to @end are @inside, and the others were kept. */
static void require_words(GLenum target, size_t first, size_t end,
			  uint32_t inside)
{
	const uint32_t *words =
		glMapBufferRange(target, 0, sizeof(kept), GL_MAP_READ_BIT);

	for (size_t i = 0; i < WORDS; i++)
		REQUIRE(words[i] == (i >= first && i < end ? inside : KEPT));
	glUnmapBuffer(target);
}

SCENARIO(new_and_orphaned_stores)
{
	stage_api(NULL);
	buffer_of(GL_ARRAY_BUFFER, sizeof(kept), NULL);
	require_words(GL_ARRAY_BUFFER, 0, WORDS, bad ? MAGENTA : 0);
	fill_buffer(GL_ARRAY_BUFFER);
	require_words(GL_ARRAY_BUFFER, 0, 0, 0);
	glBufferData(GL_ARRAY_BUFFER, sizeof(kept), NULL, GL_STATIC_DRAW);
	glBufferSubData(GL_ARRAY_BUFFER, 0, 40, kept);
	require_words(GL_ARRAY_BUFFER, 10, WORDS, bad ? MAGENTA : 0);
}

SCENARIO(invalidating_maps)
{
	static const struct {
		GLbitfield access;
		size_t first, end;
	} maps[] = {
		{ 0, 0, 0 },
		{ GL_MAP_INVALIDATE_RANGE_BIT, 5, 2005 },
		{ GL_MAP_INVALIDATE_BUFFER_BIT, 0, WORDS },
	};

	stage_api(NULL);
	for (size_t i = 0; i < LENGTH(maps); i++) {
		fill_buffer(GL_ARRAY_BUFFER);
		glMapBufferRange(GL_ARRAY_BUFFER, 20, 8000,
				 GL_MAP_WRITE_BIT | maps[i].access);
		glUnmapBuffer(GL_ARRAY_BUFFER);
		require_words(GL_ARRAY_BUFFER, maps[i].first, maps[i].end,
			      bad ? MAGENTA : KEPT);
	}
}

SCENARIO(invalidated_range)
{
	fill_buffer(GL_ARRAY_BUFFER);
	glInvalidateBufferSubData(integer(GL_ARRAY_BUFFER_BINDING), 8, 5000);
	require_words(GL_ARRAY_BUFFER, 2, 1252, bad ? MAGENTA : KEPT);
}

SCENARIO(earlier_draws_keep_their_data)
{
	const float green[] = { 0, 1, 0, 1 };

	stage_api(NULL);
	use_program(VS_COVER,
		    "layout(std140, binding = 0) uniform B { vec4 c; }; "
		    "out vec4 o; void main() { o = c; }");
	glBindBufferBase(GL_UNIFORM_BUFFER, 0,
			 buffer_of(GL_UNIFORM_BUFFER, sizeof(green), green));
	glDrawArrays(GL_TRIANGLES, 0, 3);
	glMapBufferRange(GL_UNIFORM_BUFFER, 0, sizeof(green),
			 GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT |
				 GL_MAP_UNSYNCHRONIZED_BIT);
	glUnmapBuffer(GL_UNIFORM_BUFFER);
	REQUIRE(pixel_at(1, 1) == GREEN);
}

#define VS_POSITION \
	"layout(location = 0) in vec4 p; void main() { gl_Position = p; }"

/* It would crash, or never end. */
SCENARIO(indices_and_commands_are_harmless)
{
	static const float corners[] = { -1, -1, 3, -1, -1, 3 };
	static const GLenum types[] = { GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT,
					GL_UNSIGNED_INT };
	const GLuint command[] = { 3, 1, 0, 0 };

	stage_api(NULL);
	use_compute("layout(local_size_x = 1) in; void main() {}");
	buffer_of(GL_DISPATCH_INDIRECT_BUFFER, 12, NULL);
	glDispatchComputeIndirect(0);

	use_program(VS_POSITION, FS_WHITE);
	buffer_of(GL_ARRAY_BUFFER, sizeof(corners), corners);
	set_attribute(0, 2, 0, NULL);
	buffer_of(GL_ELEMENT_ARRAY_BUFFER, 1200, NULL);
	for (size_t i = 0; i < LENGTH(types); i++)
		glDrawElements(GL_TRIANGLES, 300, types[i], NULL);
	buffer_of(GL_DRAW_INDIRECT_BUFFER, 64, NULL);
	glDrawArraysIndirect(GL_TRIANGLES, NULL);
	glDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_SHORT, NULL);

	glClear(GL_COLOR_BUFFER_BIT);
	glBufferSubData(GL_DRAW_INDIRECT_BUFFER, 16, sizeof(command), command);
	glDrawArraysIndirect(GL_TRIANGLES, OFFSET(16));
	REQUIRE(pixel_at(1, 1) == 0xffffffff && !glGetError());
}

SCENARIO(indices_into_client_memory_are_harmless)
{
	static const float corners[] = { -1, -1, 3, -1, -1, 3 };
	const GLuint indices[] = { 0, 1, 2 };

	stage_api(NULL);
	glBindVertexArray(0);
	use_program(VS_POSITION, FS_WHITE);
	set_attribute(0, 2, 0, corners);
	buffer_of(GL_ELEMENT_ARRAY_BUFFER, 1200, NULL);
	glDrawElements(GL_TRIANGLES, 300, GL_UNSIGNED_INT, NULL);
	glDrawElements(GL_TRIANGLES, 300, GL_UNSIGNED_SHORT, NULL);

	glClear(GL_COLOR_BUFFER_BIT);
	glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 16, sizeof(indices), indices);
	glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, OFFSET(16));
	REQUIRE(pixel_at(1, 1) == 0xffffffff && !glGetError());
}
