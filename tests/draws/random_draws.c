// SPDX-License-Identifier: MIT
/*
 * Random draws, between writes to the indices by every route. A plain reference
 * walks each vertex of each instance, and prints the warnings that are due, after
 * the draw's number. That number is also spelled by the draw's stack.
 */
#include <inttypes.h>
#include <string.h>

#include "kit.h"

#define DIGITS 5 /* In base 4. */
#define DRAWS (1 << 2 * DIGITS)
#define ATTRIBUTES 2
#define MAX_BATCHES 3
#define INDEX_BYTES 1600
#define PERSISTENT \
	(GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT)

/* In the layout of an indirect command with indices. */
struct batch {
	GLuint count, instances, first;
	GLint base_vertex;
	GLuint base_instance;
};

enum form {
	SINGLE,
	MULTIPLE,
	INDIRECT,
	RANGE
};

static struct attribute {
	GLuint buffer;
	int size, offset, stride, bytes, divisor;
} attributes[ATTRIBUTES];

static struct index_buffer {
	GLuint name;
	unsigned char copy[INDEX_BYTES];
	unsigned char *persistent;
} index_buffers[3], *indices;

static struct {
	enum form form;
	bool indexed, restarts;
	GLuint restart_index, start, end;
	struct batch batches[MAX_BATCHES];
	int batch_count;
} draw;

static int index_size = 1, number;
static GLuint program, writer, scratch, commands, no_samples;
static EGLContext contexts[2];

static int below(int limit)
{
	return (int)(lrand48() % limit);
}

static void change_attribute(int location)
{
	static const char zeros[4096];
	struct attribute *it = &attributes[location];
	int components = 1 + below(4), elements;

	it->bytes = 4 * components;
	it->stride = below(8) ? it->bytes + 4 * below(3) : 0;
	it->offset = 4 * below(4);
	it->divisor = below(3) ? 0 : 1 + below(3);
	elements = it->divisor ? 2 + below(6) : 30 + below(40);
	it->size = it->offset + elements * it->stride + it->bytes - below(2);
	glNamedBufferData(it->buffer, it->size, zeros, GL_STATIC_DRAW);
	glVertexAttribFormat(location, components, GL_FLOAT, GL_FALSE, 0);
	glBindVertexBuffer(location, it->buffer, it->offset, it->stride);
	glVertexBindingDivisor(location, it->divisor);
	glEnableVertexAttribArray(location);
}

static void write_by_shader(GLintptr offset, const GLuint *word)
{
	glUseProgram(writer);
	glUniform2ui(0, offset / 4, *word);
	glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, indices->name);
	glDispatchCompute(1, 1, 1);
	glMemoryBarrier(GL_ALL_BARRIER_BITS);
	glUseProgram(program);
}

static void write_word(GLintptr offset, const GLuint *word)
{
	GLuint name = indices->name;

	memcpy(indices->copy + offset, word, 4);
	if (indices->persistent) {
		memcpy(indices->persistent + offset, word, 4);
		return;
	}
	/* Only one buffer has writes after which nothing is cached. */
	switch (below(indices == index_buffers ? 6 : 7)) {
	case 0:
		glNamedBufferSubData(name, offset, 4, word);
		break;
	case 1:
		memcpy(glMapNamedBufferRange(name, offset, 4, GL_MAP_WRITE_BIT),
		       word, 4);
		glUnmapNamedBuffer(name);
		break;
	case 2:
		glNamedBufferData(scratch, 4, word, GL_STREAM_DRAW);
		glCopyNamedBufferSubData(scratch, name, 0, offset, 4);
		break;
	case 3:
		glClearNamedBufferSubData(name, GL_R32UI, offset, 4,
					  GL_RED_INTEGER, GL_UNSIGNED_INT,
					  word);
		break;
	case 4:
		glNamedBufferData(name, INDEX_BYTES, indices->copy,
				  GL_STATIC_DRAW);
		break;
	case 5:
		make_current(contexts[1]);
		glNamedBufferSubData(name, offset, 4, word);
		glFinish();
		make_current(contexts[0]);
		break;
	default:
		write_by_shader(offset, word);
	}
}

static GLuint largest_index(void)
{
	return UINT32_MAX >> (32 - 8 * index_size);
}

static void fill_indices(void)
{
	index_size = 1 << below(3);
	for (int i = 0; i < 3; i++) {
		struct index_buffer *buffer = &index_buffers[i];

		for (int at = 0; at < INDEX_BYTES; at += index_size) {
			GLuint index = 2 + below(24);

			memcpy(buffer->copy + at, &index, index_size);
		}
		if (buffer->persistent)
			memcpy(buffer->persistent, buffer->copy, INDEX_BYTES);
		else
			glNamedBufferData(buffer->name, INDEX_BYTES,
					  buffer->copy, GL_STATIC_DRAW);
	}
}

/* One that the last draw read, so that a range which was kept is now wrong. */
static void change_index(void)
{
	const struct batch *batch = &draw.batches[0];
	size_t at = (batch->first + below((int)batch->count + 1)) * index_size %
		    INDEX_BYTES;
	GLuint index = below(4) ? (GLuint)below(100) : largest_index(), word;

	memcpy(indices->copy + at, &index, index_size);
	memcpy(&word, indices->copy + at / 4 * 4, 4);
	write_word((GLintptr)at / 4 * 4, &word);
}

static void choose_batch(struct batch *batch)
{
	bool has_instances = draw.form == SINGLE || draw.form == INDIRECT;
	int total = INDEX_BYTES / index_size;

	*batch = (struct batch){ .instances = 1 };
	batch->count = below(draw.indexed && below(2) ? 300 : 24);
	batch->first = draw.indexed ? below(total) : below(30);
	if (draw.indexed && below(2))
		batch->base_vertex = below(14) - 4;
	if (has_instances) {
		batch->instances = below(7);
		batch->base_instance = below(3);
	}
}

static void choose_draw(void)
{
	draw.indexed = below(4);
	draw.form = below(draw.indexed ? 4 : 3);
	draw.batch_count = draw.form == MULTIPLE || draw.form == INDIRECT ?
				   1 + below(MAX_BATCHES) :
				   1;
	for (int i = 0; i < draw.batch_count; i++)
		choose_batch(&draw.batches[i]);
	draw.start = below(4);
	draw.end = 24 + below(10);
	indices = &index_buffers[below(3)];
}

static void choose_restart(void)
{
	const GLuint choices[] = { largest_index(), 25, 0x119 };
	int how = below(3);

	draw.restarts = how;
	draw.restart_index = choices[how == 1 ? 0 : below(3)];
	(how == 1 ? glEnable : glDisable)(GL_PRIMITIVE_RESTART_FIXED_INDEX);
	(how == 2 ? glEnable : glDisable)(GL_PRIMITIVE_RESTART);
	glPrimitiveRestartIndex(how == 2 ? draw.restart_index : 3);
}

static const char *issue_arrays(void)
{
	const struct batch *all = draw.batches;
	GLuint list[MAX_BATCHES][4];
	GLint firsts[MAX_BATCHES] = {}, counts[MAX_BATCHES] = {};

	for (int i = 0; i < draw.batch_count; i++) {
		list[i][0] = all[i].count;
		list[i][1] = all[i].instances;
		list[i][2] = all[i].first;
		list[i][3] = all[i].base_instance;
		firsts[i] = (GLint)all[i].first;
		counts[i] = (GLint)all[i].count;
	}
	if (draw.form == SINGLE) {
		glDrawArraysInstancedBaseInstance(GL_POINTS, firsts[0],
						  counts[0],
						  (GLsizei)all->instances,
						  all->base_instance);
		return "glDrawArraysInstancedBaseInstance";
	}
	if (draw.form == MULTIPLE) {
		glMultiDrawArrays(GL_POINTS, firsts, counts, draw.batch_count);
		return "glMultiDrawArrays";
	}
	glNamedBufferData(commands, sizeof(list), list, GL_STREAM_DRAW);
	glMultiDrawArraysIndirect(GL_POINTS, NULL, draw.batch_count, 0);
	return "glMultiDrawArraysIndirect";
}

static const char *issue_elements(void)
{
	const struct batch *all = draw.batches;
	GLenum type = GL_UNSIGNED_BYTE + index_size / 2 * 2;
	GLint counts[MAX_BATCHES] = {}, bases[MAX_BATCHES] = {};
	const void *offsets[MAX_BATCHES] = {};

	for (int i = 0; i < draw.batch_count; i++) {
		counts[i] = (GLint)all[i].count;
		bases[i] = all[i].base_vertex;
		offsets[i] = OFFSET(all[i].first * index_size);
	}
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices->name);
	switch (draw.form) {
	case SINGLE:
		glDrawElementsInstancedBaseVertexBaseInstance(
			GL_POINTS, counts[0], type, offsets[0],
			(GLsizei)all->instances, bases[0], all->base_instance);
		return "glDrawElementsInstancedBaseVertexBaseInstance";
	case MULTIPLE:
		glMultiDrawElementsBaseVertex(GL_POINTS, counts, type, offsets,
					      draw.batch_count, bases);
		return "glMultiDrawElementsBaseVertex";
	case RANGE:
		glDrawRangeElementsBaseVertex(GL_POINTS, draw.start, draw.end,
					      counts[0], type, offsets[0],
					      bases[0]);
		return "glDrawRangeElementsBaseVertex";
	default:
		glNamedBufferData(commands, sizeof(draw.batches), all,
				  GL_STREAM_DRAW);
		glMultiDrawElementsIndirect(GL_POINTS, type, NULL,
					    draw.batch_count, 0);
		return "glMultiDrawElementsIndirect";
	}
}

static const char *issued; /* The name of the last draw's command. */

static void issue(void)
{
	issued = draw.indexed ? issue_elements() : issue_arrays();
}

struct extremes {
	bool any;
	int64_t low, high;
};

struct walk {
	struct extremes index_bytes, indices, elements[ATTRIBUTES];
};

static void see(struct extremes *extremes, int64_t value)
{
	if (!extremes->any || value < extremes->low)
		extremes->low = value;
	if (!extremes->any || value > extremes->high)
		extremes->high = value;
	extremes->any = true;
}

static void walk_vertex(struct walk *walk, const struct batch *batch,
			GLuint instance, GLuint position)
{
	int64_t vertex = batch->first + position;

	if (draw.indexed) {
		int64_t at = vertex * index_size;
		GLuint index = 0;

		see(&walk->index_bytes, at);
		see(&walk->index_bytes, at + index_size - 1);
		if (at >= INDEX_BYTES)
			return;
		memcpy(&index, indices->copy + at, index_size);
		if (draw.restarts && index == draw.restart_index)
			return;
		see(&walk->indices, index);
		vertex = (int64_t)index + batch->base_vertex;
		if (vertex > UINT32_MAX)
			vertex = (GLuint)vertex;
	}
	for (int i = 0; i < ATTRIBUTES; i++)
		see(&walk->elements[i],
		    attributes[i].divisor ? instance / attributes[i].divisor +
						    batch->base_instance :
					    vertex);
}

static void expect_of_attribute(const char *command, int location,
				const struct extremes *read)
{
	const struct attribute *it = &attributes[location];
	int64_t start = it->offset + read->high * it->stride;
	bool negative = read->low < 0 && it->stride;

	if (!read->any || (!negative && start + it->bytes <= it->size))
		return;
	printf("%d %s: attribute %d (`a%d`) reads ", number, command, location,
	       location);
	if (negative)
		printf("vertex %" PRId64 " of buffer %u: an index and the base "
		       "vertex add up to less than 0\n",
		       read->low, it->buffer);
	else
		printf("%s %" PRId64 ", bytes %" PRId64 " to %" PRId64
		       ", of buffer %u, which has %d\n",
		       it->divisor ? "per-instance element" : "vertex",
		       read->high, start, start + it->bytes - 1, it->buffer,
		       it->size);
}

static void expect(const char *command)
{
	struct walk walk = {};

	for (int i = 0; i < draw.batch_count; i++)
		for (GLuint j = 0; j < draw.batches[i].instances; j++)
			for (GLuint k = 0; k < draw.batches[i].count; k++)
				walk_vertex(&walk, &draw.batches[i], j, k);
	for (int i = 0; i < ATTRIBUTES; i++)
		expect_of_attribute(command, i, &walk.elements[i]);
	if (walk.index_bytes.high >= INDEX_BYTES)
		printf("%d %s: the index array takes bytes %" PRId64
		       " to %" PRId64 " of buffer %u, which has %d\n",
		       number, command, walk.index_bytes.low,
		       walk.index_bytes.high, indices->name, INDEX_BYTES);
	if (draw.form == RANGE && walk.indices.any &&
	    (walk.indices.low < draw.start || walk.indices.high > draw.end))
		printf("%d %s: the indices go from %" PRId64 " to %" PRId64
		       ", and the call promised %u to %u\n",
		       number, command, walk.indices.low, walk.indices.high,
		       draw.start, draw.end);
}

static void set_up(void)
{
	struct index_buffer *mapped = &index_buffers[2];

	contexts[1] = stage(CORE, NULL);
	contexts[0] = stage(CORE, contexts[1]);
	writer = use_compute(
		"layout(local_size_x = 1) in; layout(location = 0) uniform uvec2 u;"
		"layout(std430, binding = 0) buffer B { uint words[]; };"
		"void main() { words[u.x] = u.y; }");
	program = use_program(
		"layout(location = 0) in vec4 a0; layout(location = 1) in vec4 a1;"
		"void main() { gl_Position = a0 + a1; }",
		FS_WHITE);
	for (int i = 0; i < ATTRIBUTES; i++) {
		glCreateBuffers(1, &attributes[i].buffer);
		change_attribute(i);
	}
	for (int i = 0; i < 3; i++)
		glCreateBuffers(1, &index_buffers[i].name);
	glNamedBufferStorage(mapped->name, INDEX_BYTES, NULL, PERSISTENT);
	mapped->persistent =
		glMapNamedBufferRange(mapped->name, 0, INDEX_BYTES, PERSISTENT);
	glCreateBuffers(1, &scratch);
	commands = buffer_of(GL_DRAW_INDIRECT_BUFFER, 0, NULL);
	glGenQueries(1, &no_samples);
	glBeginQuery(GL_SAMPLES_PASSED, no_samples);
	glEndQuery(GL_SAMPLES_PASSED);
}

/* The argument is the seed. */
SCENARIO(random_draws)
{
	srand48(strtol(argument, NULL, 10));
	set_up();
	for (number = 0; number < DRAWS; number++) {
		if (number % 32 == 0)
			fill_indices();
		if (number % 32 == 0 || !below(4))
			choose_restart();
		if (!below(4))
			change_attribute(below(ATTRIBUTES));
		if (number % 32 && below(2))
			change_index();
		else if (number % 32 == 0 || below(4))
			choose_draw();
		/* Mesa skips the draw, and so compiles no code for its formats. */
		glBeginConditionalRender(no_samples, GL_QUERY_WAIT);
		call_by_number(issue, number, DIGITS);
		expect(issued);
		glEndConditionalRender();
		REQUIRE(glGetError() == GL_NO_ERROR);
	}
}
