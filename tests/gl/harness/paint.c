// SPDX-License-Identifier: MIT
#include <string.h>

#include "paint.h"

static const char attribute_shader[] =
	"layout(location = 0) in vec4 position;"
	"layout(location = 1) in vec4 color;"
	"flat out vec4 tint;"
	"void main() { gl_Position = position; tint = color; }";

static const char covering_shader[] =
	"void main() {"
	"  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);"
	"  gl_Position = vec4(corner * 4.0 - 1.0, 0.0, 1.0);"
	"}";

#define FRAGMENT(declaration, color) \
	declaration "; out vec4 result; void main() { result = " color "; }"

static const struct {
	const char *name;
	GLenum target;
	const char *shader;
} routes[] = {
	[BY_VERTICES] = { "vertices", GL_ARRAY_BUFFER,
			  FRAGMENT("flat in vec4 tint", "tint") },
	[BY_INDICES] = { "indices", GL_ELEMENT_ARRAY_BUFFER, NULL },
	[BY_INDIRECT] = { "indirect", GL_DRAW_INDIRECT_BUFFER, NULL },
	[BY_UNIFORM] = { "uniform", GL_UNIFORM_BUFFER,
			 FRAGMENT("layout(std140) uniform U { uint word; }",
				  "unpackUnorm4x8(word)") },
	[BY_STORAGE] = { "storage", GL_SHADER_STORAGE_BUFFER,
			 FRAGMENT("layout(std430) buffer S { uint word; }",
				  "unpackUnorm4x8(word)") },
	[BY_ATOMIC] = { "atomic", GL_ATOMIC_COUNTER_BUFFER,
			FRAGMENT("layout(binding = 0) uniform atomic_uint word",
				 "unpackUnorm4x8(atomicCounter(word))") },
	[BY_TEXTURE] = { "texture", GL_TEXTURE_BUFFER,
			 FRAGMENT("uniform highp samplerBuffer texels",
				  "texelFetch(texels, 0)") },
	[BY_IMAGE] = { "image", GL_TEXTURE_BUFFER,
		       FRAGMENT("layout(rgba8) readonly uniform "
				"highp imageBuffer texels",
				"imageLoad(texels, 0)") },
};

struct paint paint_of(uint32_t color)
{
	return (struct paint){
		.color = color,
		.vertices = { { { -1, -1 }, color },
			      { { 3, -1 }, color },
			      { { -1, 3 }, color } },
		.indices = { 0, 1, 2 },
		.indirect = { 3, 1, offsetof(struct paint, indices) / 4, 0, 0 },
	};
}

GLuint buffer_create(GLenum target, GLsizeiptr size, const void *data)
{
	GLuint name = 0;

	glGenBuffers(1, &name);
	glBindBuffer(target, name);
	glBufferData(target, size, data, GL_STATIC_DRAW);
	return name;
}

void paint_store(GLuint name, uint32_t color, GLsizeiptr size)
{
	struct paint paint = paint_of(color);

	glBindBuffer(GL_COPY_WRITE_BUFFER, name);
	glBufferData(GL_COPY_WRITE_BUFFER, size, NULL, GL_STATIC_DRAW);
	glBufferSubData(GL_COPY_WRITE_BUFFER, 0, sizeof(paint), &paint);
	glBindBuffer(GL_COPY_WRITE_BUFFER, 0);
}

GLuint paint_create(uint32_t color)
{
	GLuint name = 0;

	glGenBuffers(1, &name);
	paint_store(name, color, sizeof(struct paint));
	return name;
}

void buffer_delete(GLuint name)
{
	glDeleteBuffers(1, &name);
}

GLint64 buffer_parameter(GLenum target, GLenum query)
{
	GLint64 value = -1;

	glGetBufferParameteri64v(target, query, &value);
	return value;
}

void buffer_read(GLenum target, GLintptr offset, GLsizeiptr size, void *data)
{
	void *map = glMapBufferRange(target, offset, size, GL_MAP_READ_BIT);

	CHECK(map);
	memcpy(data, map, size);
	CHECK(glUnmapBuffer(target));
}

uint32_t buffer_word(GLenum target, GLintptr offset)
{
	uint32_t word;

	buffer_read(target, offset, sizeof(word), &word);
	return word;
}

void attach_vertices(GLuint name)
{
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glVertexAttribPointer(
		0, 2, GL_FLOAT, GL_FALSE, sizeof(struct vertex),
		BUFFER_OFFSET(offsetof(struct paint, vertices[0].position)));
	glVertexAttribPointer(
		1, 4, GL_UNSIGNED_BYTE, GL_TRUE, sizeof(struct vertex),
		BUFFER_OFFSET(offsetof(struct paint, vertices[0].color)));
	glEnableVertexAttribArray(0);
	glEnableVertexAttribArray(1);
	glBindBuffer(GL_ARRAY_BUFFER, 0);
}

GLuint paint_create_es1(uint32_t color)
{
	struct paint paint = paint_of(color);

	return buffer_create(GL_ARRAY_BUFFER, sizeof(paint), &paint);
}

void attach_fixed_arrays(GLuint name)
{
	glBindBuffer(GL_ARRAY_BUFFER, name);
	glVertexPointer(
		2, GL_FLOAT, sizeof(struct vertex),
		BUFFER_OFFSET(offsetof(struct paint, vertices[0].position)));
	glColorPointer(
		4, GL_UNSIGNED_BYTE, sizeof(struct vertex),
		BUFFER_OFFSET(offsetof(struct paint, vertices[0].color)));
	glEnableClientState(GL_VERTEX_ARRAY);
	glEnableClientState(GL_COLOR_ARRAY);
}

GLuint attribute_buffer(GLuint index)
{
	GLint name = -1;

	glGetVertexAttribiv(index, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING,
			    &name);
	return name;
}

/*
 * A shader is compiled once for a thread's present context: under emulation a
 * compilation costs more than the rest of a test.
 */
static void use_shaders(const char *vertex, const char *fragment)
{
	static _Thread_local struct {
		const struct context *context;
		const char *fragment;
		GLuint program;
	} cache[64];
	static _Thread_local unsigned int used;
	unsigned int i = 0;

	while (i < used &&
	       (cache[i].context != current || cache[i].fragment != fragment))
		i++;
	if (i == used) {
		CHECK(used++ < ARRAY_SIZE(cache));
		cache[i].context = current;
		cache[i].fragment = fragment;
		cache[i].program = program_compile(vertex, fragment);
		program_link(cache[i].program);
	}
	glUseProgram(cache[i].program);
}

void route_use_program(enum route route)
{
	if (route <= BY_INDIRECT)
		use_shaders(attribute_shader, routes[BY_VERTICES].shader);
	else
		use_shaders(covering_shader, routes[route].shader);
}

void draw_vertices(void)
{
	route_draw(BY_VERTICES);
}

const char *route_name(enum route route)
{
	return routes[route].name;
}

void route_bind(enum route route, GLuint name)
{
	GLuint container;

	if (route <= BY_INDIRECT) {
		glGenVertexArrays(1, &container);
		glBindVertexArray(container);
		attach_vertices(name);
		if (route != BY_VERTICES)
			glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, name);
		glBindBuffer(routes[route].target, name);
	} else if (route <= BY_ATOMIC) {
		glBindBufferBase(routes[route].target, 0, name);
	} else {
		glGenTextures(1, &container);
		glBindTexture(GL_TEXTURE_BUFFER, container);
		glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, name);
		if (route == BY_IMAGE)
			glBindImageTexture(0, container, 0, GL_FALSE, 0,
					   GL_READ_ONLY, GL_RGBA8);
	}
}

void route_draw(enum route route)
{
	route_use_program(route);
	if (route == BY_INDICES)
		glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT,
			       BUFFER_OFFSET(offsetof(struct paint, indices)));
	else if (route == BY_INDIRECT)
		glDrawElementsIndirect(
			GL_TRIANGLES, GL_UNSIGNED_INT,
			BUFFER_OFFSET(offsetof(struct paint, indirect)));
	else
		glDrawArrays(GL_TRIANGLES, 0, 3);
}

void route_unbind(enum route route)
{
	GLuint container;

	if (route <= BY_INDIRECT) {
		container = get_integer(GL_VERTEX_ARRAY_BINDING);
		glBindBuffer(routes[route].target, 0);
		glBindVertexArray(current->vertex_array);
		glDeleteVertexArrays(1, &container);
	} else if (route <= BY_ATOMIC) {
		glBindBufferBase(routes[route].target, 0, 0);
	} else {
		container = get_integer(GL_TEXTURE_BINDING_BUFFER);
		glDeleteTextures(1, &container);
	}
}

uint32_t route_paint(enum route route, GLuint name)
{
	route_bind(route, name);
	route_draw(route);
	route_unbind(route);
	return take_frame();
}

void draw_writing_to(GLuint name, uint32_t color)
{
	use_shaders(covering_shader,
		    "layout(std430) buffer S { uint word; };"
		    "layout(location = 0) uniform uint color;"
		    "out vec4 result;"
		    "void main() { word = color; result = vec4(0.0); }");
	glUniform1ui(0, color);
	route_bind(BY_STORAGE, name);
	glDrawArrays(GL_TRIANGLES, 0, 3);
	route_unbind(BY_STORAGE);
}

uint32_t take_frame(void)
{
	uint32_t pixels[FRAME_SIZE * FRAME_SIZE] = { 0 };

	glReadPixels(0, 0, FRAME_SIZE, FRAME_SIZE, GL_RGBA, GL_UNSIGNED_BYTE,
		     pixels);
	for (size_t i = 1; i < ARRAY_SIZE(pixels); i++)
		CHECK_EQ(pixels[i], pixels[0]);
	glClear(GL_COLOR_BUFFER_BIT);
	return pixels[0];
}
