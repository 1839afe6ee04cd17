// SPDX-License-Identifier: MIT
/*
 * Random changes and uses of buffers and of images. The reference has, for each
 * byte and each texel, the number of the step that left it undefined, or 0. It
 * prints each step that is due a warning, and the steps that may be blamed.
 */
#include <string.h>

#include "kit.h"

#define DIGITS 5 /* In base 4. */
#define STEPS (1 << 2 * DIGITS)
#define OBJECTS 3
#define BYTES 96
#define EDGE 4
#define LEVELS 2
#define LAYERS 2
#define VS_POINT "in vec4 a; void main() { gl_Position = a; }"
#define VS_BLOCK "uniform B { vec4 v; }; void main() { gl_Position = v; }"
#define FS_ARRAY                                 \
	"uniform sampler2DArray s; out vec4 o; " \
	"void main() { o = texture(s, vec3(0.5)); }"

struct run {
	int start, size;
};

static int step;
static GLuint with_attribute, with_block, with_nothing;

static struct buffer {
	GLuint name;
	int since[BYTES];
} buffers[OBJECTS];

static int below(int limit)
{
	return (int)(lrand48() % limit);
}

static int place_for(int size, int limit)
{
	return below(limit - size + 1);
}

static struct run run_in(int limit)
{
	int size = 1 + below(limit);

	return (struct run){ place_for(size, limit), size };
}

static void fill(struct buffer *buffer, struct run run, int since)
{
	for (int i = 0; i < run.size; i++)
		buffer->since[run.start + i] = since;
}

static void change_by_map(struct buffer *buffer, struct run run)
{
	static const GLbitfield ways[] = {
		GL_MAP_READ_BIT,
		GL_MAP_WRITE_BIT,
		GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT,
		GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT,
	};
	GLbitfield way = ways[below(4)];

	REQUIRE(glMapNamedBufferRange(buffer->name, run.start, run.size, way));
	glUnmapNamedBuffer(buffer->name);
	if (way & GL_MAP_INVALIDATE_BUFFER_BIT)
		fill(buffer, (struct run){ 0, BYTES }, step);
	if (way & GL_MAP_WRITE_BIT)
		fill(buffer, run, 0);
}

static void copy_bytes(const struct buffer *from, struct buffer *to)
{
	int size = 1 + below(BYTES / 2);
	int source = place_for(size, BYTES), target = place_for(size, BYTES);

	if (from == to && abs(source - target) < size)
		return;
	glCopyNamedBufferSubData(from->name, to->name, source, target, size);
	memcpy(to->since + target, from->since + source, size * sizeof(int));
}

static void change_buffer(struct buffer *buffer)
{
	static const char zeros[BYTES];
	struct run run = run_in(BYTES);
	int choice = below(12);

	if (choice < 2) {
		glNamedBufferData(buffer->name, BYTES, choice ? zeros : NULL,
				  GL_STREAM_DRAW);
		fill(buffer, (struct run){ 0, BYTES }, choice ? 0 : step);
	} else if (choice < 4) {
		run.size = 1 + run.size / 8;
		glInvalidateBufferSubData(buffer->name, run.start, run.size);
		fill(buffer, run, step);
	} else if (choice < 7) {
		glNamedBufferSubData(buffer->name, run.start, run.size, zeros);
		fill(buffer, run, 0);
	} else if (choice < 8) {
		glClearNamedBufferSubData(buffer->name, GL_R8, run.start,
					  run.size, GL_RED, GL_UNSIGNED_BYTE,
					  NULL);
		fill(buffer, run, 0);
	} else if (choice < 10) {
		change_by_map(buffer, run);
	} else {
		copy_bytes(&buffers[below(OBJECTS)], buffer);
	}
}

static bool expect_of_bytes(const struct buffer *buffer, int start, int size)
{
	for (int i = start; i < start + size; i++) {
		if (buffer->since[i]) {
			printf("%d %d\n", step, buffer->since[i]);
			return true;
		}
	}
	return false;
}

static void draw_vertices(const struct buffer *buffer)
{
	int bytes = 1 + below(4), stride = 1 + below(8), offset = below(16);
	int form = below(3), divisor = form == 2 ? 1 + below(2) : 0;
	struct run run = run_in(8);
	GLubyte indices[8];

	for (int i = 0; i < run.size; i++)
		indices[i] = form == 1 ?
				     below(8) :
				     run.start + i / (divisor ? divisor : 1);
	glUseProgram(with_attribute);
	glBindBuffer(GL_ARRAY_BUFFER, buffer->name);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
	glVertexAttribPointer(0, bytes, GL_BYTE, false, stride, OFFSET(offset));
	glVertexAttribDivisor(0, divisor);
	glEnableVertexAttribArray(0);
	if (form == 0)
		glDrawArrays(GL_POINTS, run.start, run.size);
	else if (form == 1)
		glDrawElements(GL_POINTS, run.size, GL_UNSIGNED_BYTE, indices);
	else
		glDrawArraysInstancedBaseInstance(GL_POINTS, 0, 1, run.size,
						  run.start);
	for (int i = 0; i < run.size; i++)
		if (expect_of_bytes(buffer, offset + indices[i] * stride,
				    bytes))
			break;
}

static void draw_indices(const struct buffer *buffer)
{
	struct run run = run_in(BYTES / 2);

	glUseProgram(with_nothing);
	glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer->name);
	glDrawElements(GL_POINTS, run.size, GL_UNSIGNED_SHORT,
		       OFFSET(2 * run.start));
	expect_of_bytes(buffer, 2 * run.start, 2 * run.size);
}

static void draw_block(const struct buffer *buffer)
{
	int start = 16 * below(BYTES / 16);

	glUseProgram(with_block);
	glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer->name, start,
			  BYTES - start);
	glDrawArrays(GL_POINTS, 0, 1);
	for (int i = 0; i < 16; i++)
		if (!buffer->since[start + i])
			return;
	expect_of_bytes(buffer, start, 16);
}

static void step_with_buffers(void)
{
	struct buffer *buffer = &buffers[below(OBJECTS)];
	int choice = below(10);

	if (choice < 5)
		change_buffer(buffer);
	else if (choice < 8)
		draw_vertices(buffer);
	else if (choice < 9)
		draw_indices(buffer);
	else
		draw_block(buffer);
}

static struct texture {
	GLuint name;
	int since[LEVELS][2][LAYERS][EDGE][EDGE]; /* By level, then aspect. */
} textures[OBJECTS];

struct aspect {
	GLenum point, format, type;
	GLbitfield bit;
};

/* The last of each stands for all of its aspects. */
static const struct aspect colors[] = {
	{ GL_COLOR_ATTACHMENT0, GL_RGBA, GL_UNSIGNED_BYTE,
	  GL_COLOR_BUFFER_BIT },
};
static const struct aspect depth_and_stencil[] = {
	{ GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT, GL_FLOAT,
	  GL_DEPTH_BUFFER_BIT },
	{ GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE,
	  GL_STENCIL_BUFFER_BIT },
	{ GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
	  GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT },
};
static const struct aspect *aspects, *every_aspect;
static uint32_t pixels[LAYERS * EDGE * EDGE];

struct region {
	struct texture *texture;
	int level;
	struct run aspect, x, y, z;
};

static int texel_count(const struct region *region)
{
	return region->aspect.size * region->z.size * region->y.size *
	       region->x.size;
}

static int *texel(const struct region *r, int i)
{
	int x = i % r->x.size, y = i / r->x.size % r->y.size;
	int slice = i / r->x.size / r->y.size;

	return &r->texture->since[r->level][r->aspect.start + slice / r->z.size]
				 [r->z.start + slice % r->z.size]
				 [r->y.start + y][r->x.start + x];
}

static void paint(const struct region *region, int since)
{
	for (int i = 0; i < texel_count(region); i++)
		*texel(region, i) = since;
}

static struct region whole_level(struct texture *texture, int level)
{
	return (struct region){ texture,
				level,
				{ 0, aspects == colors ? 1 : 2 },
				{ 0, EDGE >> level },
				{ 0, EDGE >> level },
				{ 0, LAYERS } };
}

static struct region any_region(void)
{
	struct region region =
		whole_level(&textures[below(OBJECTS)], below(LEVELS));

	region.x = run_in(region.x.size);
	region.y = run_in(region.y.size);
	region.z = run_in(LAYERS);
	return region;
}

static void allocate(struct texture *texture, int level, const void *data)
{
	struct region region = whole_level(texture, level);

	glBindTexture(GL_TEXTURE_2D_ARRAY, texture->name);
	glTexImage3D(GL_TEXTURE_2D_ARRAY, level,
		     aspects == colors ? GL_RGBA8 : GL_DEPTH24_STENCIL8,
		     region.x.size, region.y.size, LAYERS, 0,
		     every_aspect->format, every_aspect->type, data);
	paint(&region, data ? 0 : step);
}

static void attach_layer(GLenum target, const struct region *region)
{
	glFramebufferTextureLayer(target, every_aspect->point,
				  region->texture->name, region->level,
				  region->z.start);
	REQUIRE(glCheckFramebufferStatus(target) == GL_FRAMEBUFFER_COMPLETE);
}

/* Narrows the region to one layer and to what the result names. */
static const struct aspect *narrow(struct region *region)
{
	region->z.size = 1;
	region->aspect = run_in(region->aspect.size);
	return region->aspect.size == 1 ? &aspects[region->aspect.start] :
					  every_aspect;
}

static void copy_texels(struct region from, bool blit)
{
	const struct aspect *aspect = blit ? narrow(&from) : every_aspect;
	struct region to = from;
	int edge;

	to.texture = &textures[(from.texture - textures + 1) % OBJECTS];
	to.level = below(from.level + 1);
	edge = EDGE >> to.level;
	to.x.start = place_for(to.x.size, edge);
	to.y.start = place_for(to.y.size, edge);
	to.z.start = place_for(to.z.size, LAYERS);
	if (blit) {
		attach_layer(GL_READ_FRAMEBUFFER, &from);
		attach_layer(GL_DRAW_FRAMEBUFFER, &to);
		glBlitFramebuffer(from.x.start, from.y.start,
				  from.x.start + to.x.size,
				  from.y.start + to.y.size, to.x.start,
				  to.y.start, to.x.start + to.x.size,
				  to.y.start + to.y.size, aspect->bit,
				  GL_NEAREST);
	} else {
		glCopyImageSubData(from.texture->name, GL_TEXTURE_2D_ARRAY,
				   from.level, from.x.start, from.y.start,
				   from.z.start, to.texture->name,
				   GL_TEXTURE_2D_ARRAY, to.level, to.x.start,
				   to.y.start, to.z.start, to.x.size, to.y.size,
				   to.z.size);
	}
	for (int i = 0; i < texel_count(&to); i++)
		*texel(&to, i) = *texel(&from, i);
}

static void change_attachment(struct region r)
{
	const struct aspect *aspect = narrow(&r);

	attach_layer(GL_DRAW_FRAMEBUFFER, &r);
	if (below(3)) {
		glEnable(GL_SCISSOR_TEST);
		glScissor(r.x.start, r.y.start, r.x.size, r.y.size);
		glClear(aspect->bit);
		glDisable(GL_SCISSOR_TEST);
		paint(&r, 0);
	} else {
		glInvalidateSubFramebuffer(GL_DRAW_FRAMEBUFFER, 1,
					   &aspect->point, r.x.start, r.y.start,
					   r.x.size, r.y.size);
		paint(&r, step);
	}
}

static void change_texture(struct region r)
{
	int choice = below(10);

	if (choice < 2) {
		allocate(r.texture, r.level, below(3) ? NULL : pixels);
	} else if (choice < 3) {
		glInvalidateTexSubImage(r.texture->name, r.level, r.x.start,
					r.y.start, r.z.start, r.x.size,
					r.y.size, r.z.size);
		paint(&r, step);
	} else if (choice < 5) {
		glTextureSubImage3D(r.texture->name, r.level, r.x.start,
				    r.y.start, r.z.start, r.x.size, r.y.size,
				    r.z.size, every_aspect->format,
				    every_aspect->type, pixels);
		paint(&r, 0);
	} else if (choice < 8) {
		change_attachment(r);
	} else {
		copy_texels(r, choice == 8);
	}
}

static void expect_of_texels(const struct region *region, bool only_if_all)
{
	int count = 0;

	for (int i = 0; i < texel_count(region); i++)
		count += !!*texel(region, i);
	if (!count || (only_if_all && count < texel_count(region)))
		return;
	printf("%d", step);
	for (int i = 0; i < texel_count(region); i++)
		if (*texel(region, i))
			printf(" %d", *texel(region, i));
	printf("\n");
}

static void read_texels(struct region r)
{
	const struct aspect *aspect = narrow(&r);

	attach_layer(GL_READ_FRAMEBUFFER, &r);
	glReadPixels(r.x.start, r.y.start, r.x.size, r.y.size, aspect->format,
		     aspect->type, pixels);
	expect_of_texels(&r, false);
}

static void sample(struct texture *texture, int level)
{
	struct region region = whole_level(texture, level);
	GLint drawn;

	glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &drawn);
	glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
	glBindTexture(GL_TEXTURE_2D_ARRAY, texture->name);
	glTextureParameteri(texture->name, GL_TEXTURE_BASE_LEVEL, level);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	glTextureParameteri(texture->name, GL_TEXTURE_BASE_LEVEL, 0);
	glBindFramebuffer(GL_DRAW_FRAMEBUFFER, drawn);
	expect_of_texels(&region, true);
}

static void step_with_images(void)
{
	struct region region = any_region();
	int choice = below(10);

	if (choice < 6)
		change_texture(region);
	else if (choice < 8)
		read_texels(region);
	else
		sample(region.texture, region.level);
}

static void take_steps(void (*take)(void))
{
	srand48(strtol(argument, NULL, 10));
	for (step = 1; step < STEPS; step++) {
		call_by_number(take, step, DIGITS);
		REQUIRE(glGetError() == GL_NO_ERROR);
	}
}

/* The argument of these is the seed. */
SCENARIO(random_bytes)
{
	static const char zeros[BYTES];
	GLuint no_samples;

	stage(COMPAT, NULL);
	with_attribute = use_program(VS_POINT, FS_WHITE);
	with_block = use_program(VS_BLOCK, FS_WHITE);
	with_nothing = use_program(VS_COVER, FS_WHITE);
	for (int i = 0; i < OBJECTS; i++)
		buffers[i].name = buffer_of(GL_ARRAY_BUFFER, BYTES, zeros);
	/* Mesa skips the draws, and so compiles no code for their formats. */
	glGenQueries(1, &no_samples);
	glBeginQuery(GL_SAMPLES_PASSED, no_samples);
	glEndQuery(GL_SAMPLES_PASSED);
	glBeginConditionalRender(no_samples, GL_QUERY_WAIT);
	take_steps(step_with_buffers);
}

static void random_texels(const struct aspect *first, const struct aspect *last)
{
	GLuint framebuffers[2];

	aspects = first;
	every_aspect = last;
	make_current_with_pbuffer();
	use_program(VS_COVER, FS_ARRAY);
	glGenFramebuffers(2, framebuffers);
	glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffers[0]);
	glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffers[1]);
	for (int i = 0; i < OBJECTS; i++) {
		glGenTextures(1, &textures[i].name);
		for (int level = 0; level < LEVELS; level++)
			allocate(&textures[i], level, pixels);
		glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_LEVEL,
				LEVELS - 1);
		glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER,
				GL_NEAREST);
	}
	take_steps(step_with_images);
}

SCENARIO(random_colors)
{
	random_texels(colors, colors);
}

SCENARIO(random_depth_and_stencil)
{
	random_texels(depth_and_stencil, depth_and_stencil + 2);
}
