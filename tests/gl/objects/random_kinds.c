// SPDX-License-Identifier: MIT
/* Random calls: the objects that we count are those that glIs* finds. */
#include "seeds.h"

/* The names of each type that were ever made, for each context that owns some. */
static struct made {
	uintptr_t names[2][STEPS];
	unsigned int count[2];
} made[16];

static unsigned int owner(const struct object_type *it)
{
	/* In Mesa a framebuffer's name is the share group's. */
	return it->shared || it->type == GL_FRAMEBUFFER ? 0 : here();
}

static uintptr_t any_name(const struct object_type *it)
{
	const struct made *of = &made[it - object_types];
	unsigned int count = of->count[owner(it)];

	/* Mostly a recent one, which is more likely to be alive. */
	return count ? of->names[owner(it)]
				[count - 1 - below(count < 8 ? count : 8)] :
		       0;
}

static const struct object_type *type_of(GLenum type)
{
	const struct object_type *it = object_types;

	while (it->type != type)
		it++;
	return it;
}

static void make_one(const struct object_type *it)
{
	struct made *of = &made[it - object_types];
	unsigned int *count = &of->count[owner(it)];
	uintptr_t name = it->make();

	if (it->type == GL_PROGRAM && !below(8)) {
		it->delete (name);
		name = program_compile(
			"void main() { gl_Position = vec4(0.0); }",
			"void main() {}");
		program_link(name);
		for (GLuint shaders[2], i = 0; i < 2; i++) {
			glGetAttachedShaders(name, 1, NULL, shaders);
			glDetachShader(name, shaders[0]);
		}
	}
	for (unsigned int i = 0; i < *count; i++)
		if (of->names[owner(it)][i] == name)
			of->names[owner(it)][i--] =
				of->names[owner(it)][--*count];
	of->names[owner(it)][(*count)++] = name;
}

static int64_t count_in_mesa(const struct object_type *it)
{
	const struct made *of = &made[it - object_types];
	struct context *before = current;
	int64_t count = 0;

	for (unsigned int side = 0; side < 2; side++) {
		context_use(contexts[side]);
		for (unsigned int i = 0; i < of->count[side]; i++)
			count += it->is(of->names[side][i]);
	}
	context_use(before);
	return count;
}

static void call_for_any_kind(void)
{
	const struct object_type *it = &object_types[below(14)];
	GLuint program = any_name(type_of(GL_PROGRAM));
	GLuint shader = any_name(type_of(GL_SHADER));

	if (!(it->apis & current->flags))
		return;
	switch (below(10)) {
	case 0:
		context_use(contexts[below(2)]);
		break;
	case 1:
		(below(3) ? glAttachShader : glDetachShader)(program, shader);
		break;
	case 2:
		glUseProgram(below(4) ? program : 0);
		break;
	case 3 ... 5:
		make_one(it);
		break;
	default:
		it->delete (any_name(it));
	}
	/* Many of these calls are wrong on purpose. */
	glGetError();
}

static void compare_with_mesa(void)
{
	int64_t harness[ARRAY_SIZE(made)] = { 0 };

	for (const struct object_type *it = object_types; it->noun; it++) {
		made[it - object_types].count[0] =
			made[it - object_types].count[1] = 0;
		harness[it - object_types] = gemgl_live_objects(it->type);
	}
	for (int step = 1; step <= STEPS; step++) {
		call_for_any_kind();
		for (const struct object_type *it = object_types;
		     step % 100 == 0 && it->noun; it++)
			if (it->apis & current->flags)
				CHECK_EQ(gemgl_live_objects(it->type) -
						 harness[it - object_types],
					 count_in_mesa(it));
	}
}

TEST(what_is_alive_is_what_mesa_says, EVERY_API | EMBEDDED_ONLY, ALL)
{
	for_each_seed(compare_with_mesa);
}

TEST(so_it_is_with_names_reused, EVERY_API | EMBEDDED_ONLY, ALL,
     .names = "reuse")
{
	for_each_seed(compare_with_mesa);
}
