// SPDX-License-Identifier: MIT
#include "cli/symbols/symbols.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <search.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/support/progress.h"
#include "cli/support/support.h"
#include "cli/symbols/debuginfo.h"

/* A test suite may run more programs than we may have descriptors. */
#define MAX_OPEN_MODULES 200
/* Kept free for ledgers, reports, and the files of debug information. */
#define NEEDED_DESCRIPTORS 12

struct module {
	char *path;
	uint64_t size, modified_ns;
	int fd; /* Until @info takes it. */
	struct debuginfo *info;
	void *places; /* A tree. */
};

/* The frames of one address, which own their strings. */
struct place {
	uint64_t address;
	struct stack frames;
};

static void *modules, *stacks, *names; /* Trees. */
static struct module *open_modules[MAX_OPEN_MODULES];
static size_t next_to_close;

static int compare_modules(const void *left, const void *right)
{
	const struct module *a = left, *b = right;
	int order = COMPARE(a->modified_ns, b->modified_ns);

	if (!order)
		order = COMPARE(a->size, b->size);
	return order ? order : strcmp(a->path, b->path);
}

static int compare_places(const void *left, const void *right)
{
	const struct place *a = left, *b = right;

	return COMPARE(a->address, b->address);
}

static int compare_stacks(const void *left, const void *right)
{
	const struct stack *a = left, *b = right;
	int order = COMPARE(a->depth, b->depth);

	for (size_t i = 0; !order && i < a->depth; i++)
		order = frame_compare(&a->frames[i], &b->frames[i]);
	return order;
}

static bool is_unchanged(const struct module *module, const struct stat *file)
{
	return S_ISREG(file->st_mode) &&
	       (uint64_t)file->st_size == module->size &&
	       file->st_mtim.tv_sec * 1000000000ull + file->st_mtim.tv_nsec ==
		       module->modified_ns;
}

static void close_module(struct module *module)
{
	if (module->fd >= 0)
		close(module->fd);
	module->fd = -1;
	debuginfo_close(module->info);
	module->info = NULL;
}

static bool has_enough_descriptors(void)
{
	int fds[NEEDED_DESCRIPTORS], count = 0;

	while (count < NEEDED_DESCRIPTORS &&
	       (fds[count] = open("/", O_PATH | O_CLOEXEC)) >= 0)
		count++;
	for (int i = 0; i < count; i++)
		close(fds[i]);
	return count == NEEDED_DESCRIPTORS;
}

/* Closes the oldest modules, but not @needed, until there is room. */
static void make_room(const struct module *needed)
{
	bool is_short = !has_enough_descriptors();

	for (size_t i = 0; is_short && i < MAX_OPEN_MODULES; i++) {
		struct module **slot =
			&open_modules[(next_to_close + i) % MAX_OPEN_MODULES];

		if (*slot && *slot != needed) {
			close_module(*slot);
			*slot = NULL;
			is_short = !has_enough_descriptors();
		}
	}
}

static void open_module_at(struct module *module, const char *path)
{
	struct stat file;

	if (module->fd >= 0 || module->info || stat(path, &file) ||
	    !is_unchanged(module, &file))
		return;
	make_room(module);
	if (open_modules[next_to_close])
		close_module(open_modules[next_to_close]);
	open_modules[next_to_close] = module;
	next_to_close = (next_to_close + 1) % MAX_OPEN_MODULES;
	module->fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
}

static void open_module(struct module *module)
{
	open_module_at(module, module->path);
}

void symbols_offer_file(struct module *module, const char *path)
{
	if (module)
		open_module_at(module, path);
}

struct module *symbols_module(const char *path, uint64_t size,
			      uint64_t modified_ns)
{
	struct module wanted = { (char *)path, size, modified_ns, .fd = -1 };
	struct module *module = tree_find(&modules, &wanted, compare_modules);

	if (!module) {
		wanted.path = xstrdup(path);
		module = tree_add(&modules, &wanted, sizeof(wanted),
				  compare_modules);
	}
	open_module(module);
	return module;
}

static const struct stack *frames_at(struct module *module, uint64_t address)
{
	struct place wanted = { .address = address };
	struct place *place =
		tree_find(&module->places, &wanted, compare_places);
	struct stat file;

	if (place)
		return &place->frames;
	progress_set(WAIT_FOR_SYMBOLS, "reading the symbols of %s",
		     basename(module->path));
	open_module(module);
	/* A wrong line is worse than none, so look again after the wait. */
	if (module->fd >= 0 && !fstat(module->fd, &file) &&
	    is_unchanged(module, &file)) {
		make_room(module);
		module->info = debuginfo_open(module->path, module->fd);
		module->fd = -1;
	}
	debuginfo_describe(module->info, address, &wanted.frames);
	for (size_t i = 0; i < wanted.frames.depth; i++) {
		wanted.frames.frames[i].module = module->path;
		wanted.frames.frames[i].address = address;
	}
	place = tree_add(&module->places, &wanted, sizeof(wanted),
			 compare_places);
	return &place->frames;
}

static bool ends_in_main(const struct stack *stack)
{
	return stack->depth &&
	       !compare_text(stack->frames[stack->depth - 1].function, "main");
}

/* The way to main() in a stripped program, where it has no name, and in Go. */
static bool is_startup(const struct frame *frame)
{
	static const char *const functions[] = { "__libc_start_*",
						 "runtime.main",
						 "runtime.goexit*", NULL };

	return frame->function && matches_any(functions, frame->function);
}

/* Some commands of EGL and GLX keep a frame in libglvnd. */
static bool is_dispatcher(const struct module *module)
{
	static const char *const files[] = { "libEGL.so*", "libGLX.so*",
					     "libGL.so*", NULL };

	return module && matches_any(files, basename(module->path));
}

static int compare_names(const void *left, const void *right)
{
	return strcmp(left, right);
}

/* A copy that lasts as long as the stacks. */
static char *keep_name(const char *name)
{
	char *known = name ? tree_find(&names, name, compare_names) : NULL;

	if (!name || known)
		return known;
	return tree_add(&names, name, strlen(name) + 1, compare_names);
}

/* Copies the frames, if the stack is new. */
static const struct stack *keep_stack(struct stack stack)
{
	struct stack *known = tree_find(&stacks, &stack, compare_stacks);
	size_t size = stack.depth * sizeof(stack.frames[0]);

	if (known)
		return known;
	stack.frames = size ? memcpy(xzalloc(size), stack.frames, size) : NULL;
	known = tree_add(&stacks, &stack, sizeof(stack), compare_stacks);
	if (!known->essence)
		known->essence = known;
	return known;
}

static bool is_in_any(const char *const *files, const struct frame *frame)
{
	return frame->module && matches_any(files, basename(frame->module));
}

static bool is_interpreter(const struct frame *frame)
{
	static const char *const files[] = { "python*", "libpython*", NULL };

	return is_in_any(files, frame) ||
	       (frame->function && !fnmatch("_Py[A-Z]*_*", frame->function, 0));
}

/* What lies between a script and the function that it calls. */
static bool is_glue(const struct frame *frame)
{
	static const char *const files[] = { "libffi*", "_ctypes.*",
					     "_cffi_backend.*", NULL };

	return is_in_any(files, frame);
}

static void insert_script(struct stack *stack, const struct script_line *lines,
			  size_t count)
{
	size_t at = 0, glue = 0, native = stack->depth;

	while (at < native && !is_interpreter(&stack->frames[at]))
		at++;
	for (size_t i = 0; i < count; i++)
		ARRAY_ADD(stack->frames, stack->depth);
	memmove(&stack->frames[at + count], &stack->frames[at],
		(native - at) * sizeof(stack->frames[0]));
	for (size_t i = 0; i < count; i++)
		stack->frames[at + i] = (struct frame){
			.function = keep_name(lines[i].function),
			.file = keep_name(lines[i].file),
			.line = lines[i].line,
			.language = LANGUAGE_PYTHON,
		};
	while (is_glue(&stack->frames[glue]))
		glue++;
	if (glue || at < native)
		stack->essence = keep_stack((struct stack){
			stack->frames + glue, at + count - glue, NULL });
}

const struct stack *symbols_stack(const struct code_address *addresses,
				  size_t count, const struct script_line *lines,
				  size_t line_count)
{
	const struct stack *kept;
	struct stack stack = {};

	for (; count > 1 && is_dispatcher(addresses->module); count--)
		addresses++;
	for (size_t i = 0; i < count && !ends_in_main(&stack); i++) {
		const struct stack *part;

		if (!addresses[i].module) {
			*ARRAY_ADD(stack.frames, stack.depth) = (struct frame){
				.function = keep_name(addresses[i].function),
				.language = LANGUAGE_GENERATED,
			};
			continue;
		}
		part = frames_at(addresses[i].module, addresses[i].address);
		if (stack.depth && is_startup(&part->frames[0]))
			break;
		for (size_t j = 0; j < part->depth; j++)
			*ARRAY_ADD(stack.frames, stack.depth) = part->frames[j];
	}
	if (line_count)
		insert_script(&stack, lines, line_count);
	kept = keep_stack(stack);
	free(stack.frames);
	return kept;
}

const struct stack *symbols_substack(const struct stack *stack, size_t from,
				     size_t depth)
{
	return keep_stack((struct stack){ stack->frames + from, depth, NULL });
}

static void free_place(void *item)
{
	struct place *place = item;

	for (size_t i = 0; i < place->frames.depth; i++) {
		free(place->frames.frames[i].function);
		free(place->frames.frames[i].file);
	}
	free(place->frames.frames);
	free(place);
}

static void free_module(void *item)
{
	struct module *module = item;

	close_module(module);
	tdestroy(module->places, free_place);
	free(module->path);
	free(module);
}

static void free_stack(void *item)
{
	free(((struct stack *)item)->frames);
	free(item);
}

void symbols_clear(void)
{
	tdestroy(stacks, free_stack);
	tdestroy(modules, free_module);
	tdestroy(names, free);
	stacks = modules = names = NULL;
	memset(open_modules, 0, sizeof(open_modules));
}
