// SPDX-License-Identifier: MIT
#include "cli/export/source_root.h"

#include <string.h>
#include <unistd.h>

#include "cli/support/support.h"

/* @path from @folder, with no ".", ".." or "//" in it. It asks no file system. */
static char *join(const char *folder, const char *path)
{
	char *whole = xasprintf("%s/%s", *path == '/' ? "" : folder, path),
	     *rest = whole;
	char *result = xzalloc(strlen(whole) + 2), *end = result;

	for (const char *part; (part = strsep(&rest, "/"));) {
		if (!strcmp(part, "..")) {
			end = strrchr(result, '/') ?: result;
			*end = 0;
		} else if (*part && strcmp(part, ".") != 0) {
			end = stpcpy(stpcpy(end, "/"), part);
		}
	}
	free(whole);
	return result;
}

static char *from_here(const char *path)
{
	char *here = get_current_dir_name(), *result = join(here ?: "", path);

	free(here);
	return result;
}

static char *with_slash(char *path)
{
	char *result = xasprintf("%s/", strcmp(path, "/") != 0 ? path : "");

	free(path);
	return result;
}

struct source_root source_root_at(const char *folder)
{
	char *resolved = realpath(folder, NULL);
	/* After a symbolic link, only the file system knows where ".." leads. */
	char *path = resolved && strstr(folder, "..") ? xstrdup(resolved) :
							from_here(folder);

	resolved = resolved ?: xstrdup(path);
	return (struct source_root){ with_slash(path), with_slash(resolved) };
}

void source_root_clear(struct source_root *root)
{
	free(root->path);
	free(root->resolved);
}

/* Frees @path. */
static char *below(const struct source_root *root, char *path)
{
	const char *folders[] = { root->path, root->resolved };
	char *rest = NULL;

	for (size_t i = 0; path && !rest && i < ARRAY_SIZE(folders); i++)
		if (!strncmp(path, folders[i], strlen(folders[i])))
			rest = xstrdup(path + strlen(folders[i]));
	free(path);
	return rest;
}

/*
 * -ffile-prefix-map leaves a path that is relative to the root, or to the folder
 * of the build, in which tests mostly run.
 */
static char *find_relative(const struct source_root *root, const char *file)
{
	char *path = join(root->resolved, file), *nearby;

	if (access(path, F_OK) && (nearby = realpath(file, NULL))) {
		free(path);
		path = nearby;
	}
	return below(root, path);
}

char *source_root_relative(const struct source_root *root,
			   const struct frame *frame)
{
	const char *file = frame->file;

	/* Python calls code with no file "<string>", for one. */
	if (!file || !*file || *file == '<')
		return NULL;
	if (*file == '/')
		return below(root, join("", file)) ?:
			       below(root, realpath(file, NULL));
	return frame_is_library(frame) ? NULL : find_relative(root, file);
}

static const struct frame *first_below(const struct source_root *root,
				       const struct stack *stack)
{
	for (size_t i = 0; stack && i < stack->essence->depth; i++) {
		const struct frame *frame = &stack->essence->frames[i];
		char *path = frame_is_library(frame) ?
				     NULL :
				     source_root_relative(root, frame);
		bool is_below = path;

		free(path);
		if (is_below)
			return frame;
	}
	return NULL;
}

const struct frame *source_root_place(const struct source_root *root,
				      const struct stack *stack)
{
	const struct frame *frame = first_below(root, stack);

	if (frame || !stack || !stack->essence->depth)
		return frame;
	return stack_users_source(stack->essence) ?: stack->essence->frames;
}

/* The top of the checkout that has @path, to free; or NULL. */
static char *checkout_of(const char *path)
{
	char *folder = from_here(path);

	while (*folder) {
		char *mark = xasprintf("%s/.git", folder);
		bool is_top = !access(mark, F_OK);

		free(mark);
		if (is_top)
			return folder;
		*strrchr(folder, '/') = 0;
	}
	free(folder);
	return NULL;
}

/* That of the outermost of the user's frames, as inner ones may be a dependency's. */
static char *checkout_of_stack(const struct stack *stack)
{
	for (size_t i = stack ? stack->essence->depth : 0; i--;) {
		const struct frame *frame = &stack->essence->frames[i];

		if (frame->file && *frame->file == '/' &&
		    frame_is_users_source(frame))
			return checkout_of(frame->file);
	}
	return NULL;
}

struct source_root source_root_guess(const struct stack *const *stacks,
				     size_t count)
{
	char *here = checkout_of("."), *other = NULL;
	struct source_root root = source_root_at(here ?: ".");
	bool is_right = false;

	for (size_t i = 0; here && !is_right && i < count; i++)
		is_right = first_below(&root, stacks[i]);
	for (size_t i = 0; !is_right && !other && i < count; i++)
		other = checkout_of_stack(stacks[i]);
	if (other) {
		source_root_clear(&root);
		root = source_root_at(other);
	}
	free(here);
	free(other);
	return root;
}
