// SPDX-License-Identifier: MIT
#include "renderer/renaming.h"

#include "renderer/errors.h"
#include "renderer/identity.h"
#include "util/environment.h"
#include "util/name_pool.h"

#define NO_SUCH_OBJECT 0x7ffffffdu

struct space {
	struct table to_mesa, from_mesa;
	struct name_pool deleted;
	GLuint last;
};

struct renaming {
	struct space spaces[KIND_COUNT];
	bool mesa_reuses; /* Mesa has reused a name itself, as 25.0 does. */
};

static __thread struct renaming *current;

static bool variable_is(const char *name, const char *value)
{
	const char *present = getenv(name);

	return present && !strcmp(present, value);
}

bool mesa_select_name_reuse(void)
{
	if (variable_is("GEMGL_NAMES", "reuse"))
		environment_set("force_gl_names_reuse", "true");
	return variable_is("force_gl_names_reuse", "true");
}

struct renaming *renaming_create(void)
{
	struct renaming *renaming = calloc(1, sizeof(*renaming));

	for (enum kind kind = 0; renaming && kind < KIND_COUNT; kind++) {
		table_init(&renaming->spaces[kind].to_mesa);
		table_init(&renaming->spaces[kind].from_mesa);
		name_pool_init(&renaming->spaces[kind].deleted);
	}
	return renaming;
}

void renaming_destroy(struct renaming *renaming)
{
	for (enum kind kind = 0; renaming && kind < KIND_COUNT; kind++) {
		table_fini(&renaming->spaces[kind].to_mesa);
		table_fini(&renaming->spaces[kind].from_mesa);
		name_pool_fini(&renaming->spaces[kind].deleted);
	}
	free(renaming);
}

void renaming_make_current(struct renaming *renaming)
{
	current = renaming;
}

GLuint renamed_in(enum kind kind, GLuint name)
{
	if (!current || !name)
		return name;
	return (uintptr_t)table_get(&current->spaces[kind].to_mesa, name) ?:
		       NO_SUCH_OBJECT;
}

GLuint renamed_labelled(GLenum identifier, GLuint name)
{
	enum kind kind = kind_of_identifier(identifier);

	if (kind == KIND_VERTEX_ARRAY || kind == KIND_PIPELINE ||
	    kind == KIND_FEEDBACK)
		return renamed_in(kind, name);
	return name;
}

static enum kind kind_of_binding(GLenum pname)
{
	switch (pname) {
	case GL_VERTEX_ARRAY_BINDING:
		return KIND_VERTEX_ARRAY;
	case GL_PROGRAM_PIPELINE_BINDING:
		return KIND_PIPELINE;
	case GL_TRANSFORM_FEEDBACK_BINDING:
		return KIND_FEEDBACK;
	default:
		return KIND_COUNT;
	}
}

bool renamed_is_binding(GLenum pname)
{
	return current && kind_of_binding(pname) != KIND_COUNT;
}

GLuint renamed_out(GLenum pname, GLuint name)
{
	const struct space *space = &current->spaces[kind_of_binding(pname)];

	return (uintptr_t)table_get(&space->from_mesa, name) ?: name;
}

void renamed_generate(enum kind kind, PFNGLGENBUFFERSPROC next, GLsizei n,
		      GLuint *names)
{
	struct space *space;

	if (!current || n <= 0 || !names) {
		next(n, names);
		return;
	}
	space = &current->spaces[kind];
	for (GLsizei i = 0; i < n; i++) {
		uintptr_t ours;
		GLuint theirs = 0;

		names[i] = 0;
		if (table_reserve(&space->to_mesa, 1) &&
		    table_reserve(&space->from_mesa, 1))
			next(1, &theirs);
		if (!theirs)
			continue;
		ours = name_pool_take(&space->deleted) ?: ++space->last;
		table_insert(&space->to_mesa, ours, (void *)(uintptr_t)theirs);
		table_insert(&space->from_mesa, theirs, (void *)ours);
		names[i] = ours;
	}
}

void renamed_delete(enum kind kind, PFNGLDELETEBUFFERSPROC next, GLsizei n,
		    const GLuint *names)
{
	struct space *space;

	if (!current || n <= 0 || !names || mesa_is_inside_begin()) {
		next(n, names);
		return;
	}
	space = &current->spaces[kind];
	for (GLsizei i = 0; i < n; i++) {
		GLuint theirs = (uintptr_t)table_get(&space->to_mesa, names[i]);

		if (!theirs)
			continue;
		next(1, &theirs);
		/* Mesa refuses active feedback, and goes no further. */
		if (mesa_has_object(kind, names[i]))
			return;
		table_remove(&space->to_mesa, names[i]);
		table_remove(&space->from_mesa, theirs);
		name_pool_put(&space->deleted, names[i]);
	}
}

/* A deleted name to give in place of Mesa's @fresh one, or 0. */
static GLuint older_name(enum kind kind, GLuint fresh, GLsizei range)
{
	struct name_pool *deleted = &current->spaces[kind].deleted;
	GLuint name = deleted->latest;

	current->mesa_reuses |= table_probe(&deleted->earlier, fresh)->name;
	if (current->mesa_reuses || !name)
		return 0;
	name_pool_take(deleted);
	for (GLsizei i = 0; i < range; i++)
		if (name + i >= fresh || mesa_has_object(kind, name + i))
			return 0;
	return name;
}

void reused_generate_programs(PFNGLGENBUFFERSPROC next, GLsizei n,
			      GLuint *names)
{
	if (!current || n <= 0 || !names) {
		next(n, names);
		return;
	}
	for (GLsizei i = 0; i < n; i++) {
		GLuint fresh = 0, older;

		next(1, &fresh);
		older = fresh ? older_name(KIND_ARB_PROGRAM, fresh, 1) : 0;
		names[i] = older ?: fresh;
		if (!older)
			continue;
		mesa.DeleteProgramsARB(1, &fresh);
		/* Our own delete has just put @fresh in the pool. */
		name_pool_take(&current->spaces[KIND_ARB_PROGRAM].deleted);
	}
}

void reused_delete_programs(PFNGLDELETEBUFFERSPROC next, GLsizei n,
			    const GLuint *names)
{
	next(n, names);
	for (GLsizei i = 0; current && names && i < n; i++)
		name_pool_put(&current->spaces[KIND_ARB_PROGRAM].deleted,
			      names[i]);
}

GLuint reused_generate_lists(GLuint(GLAPIENTRY *next)(GLsizei), GLsizei range)
{
	GLuint fresh = next(range), older;

	/* Taking a name means making an empty list, and lists do not nest. */
	if (!current || !fresh || mesa_integer(GL_LIST_INDEX))
		return fresh;
	older = older_name(KIND_LIST, fresh, range);
	if (!older)
		return fresh;
	for (GLsizei i = 0; i < range; i++) {
		mesa.NewList(older + i, GL_COMPILE);
		mesa.EndList();
	}
	mesa.DeleteLists(fresh, range);
	/* Our own delete has just put @fresh in the pool. */
	name_pool_take(&current->spaces[KIND_LIST].deleted);
	return older;
}

void reused_delete_lists(void(GLAPIENTRY *next)(GLuint, GLsizei), GLuint list,
			 GLsizei range)
{
	next(list, range);
	if (current && range > 0)
		name_pool_put(&current->spaces[KIND_LIST].deleted, list);
}
