// SPDX-License-Identifier: MIT
#include "check/stack/stack.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <unwind.h>

#include "check/record/ledger.h"
#include "util/macros.h"

/* Recursion can make stacks without end. Past this many they are cut short. */
#define MAX_FULL_STACKS 32768
#define SHORT_STACK_FRAMES 2

/* How far down to look for the signal that a crash handler was called for. */
#define MAX_HANDLER_FRAMES 256

enum stack_start {
	FROM_CALL,
	FROM_SIGNAL,
	FROM_FIRST_SIGNAL, /* The one that the program's handler is handling. */
};

struct walk {
	enum stack_start start;
	bool wait_for_signal_frame;
	uint32_t seen; /* Frames, with those that were passed over. */
	uint32_t ours; /* A bit for each of the latest: is it the checker's? */
	uint32_t handlers; /* How many of our signal handlers were passed. */
	const struct link_map *last_map; /* Neighbours mostly share a module. */
	const struct ledger_module *last_module;
	uint64_t hash;
	uint32_t depth, max_depth;
	struct ledger_frame frames[LEDGER_MAX_FRAMES];
};

static struct lookup modules; /* By load address and name. */
static struct lookup stacks; /* By hash. */
static const struct link_map *_Atomic hidden[2];
static _Thread_local sigjmp_buf *way_out
	__attribute__((tls_model("initial-exec")));

static const struct link_map *link_map_of(const void *code)
{
#ifdef DLFO_EH_SEGMENT_TYPE
	/* From glibc 2.35 on. Unlike dladdr(), it takes no lock. */
	struct dl_find_object found;

	return _dl_find_object((void *)code, &found) ? NULL :
						       found.dlfo_link_map;
#else
	void *map;
	Dl_info info;

	return dladdr1(code, &info, &map, RTLD_DL_LINKMAP) ? map : NULL;
#endif
}

void stack_hide_module(const void *code)
{
	hidden[0] = link_map_of(&stacks);
	hidden[1] = link_map_of(code);
}

static const struct ledger_module *add_module(const char *path)
{
	size_t size = strlen(path) + 1;
	struct ledger_module *module =
		ledger_alloc(RECORD_MODULE, sizeof(*module) + size);
	struct stat file;

	if (!module)
		return NULL;
	memcpy(module->path, path, size);
	/* Without its folder, which for some programs is new in each run. */
	module->path_hash = hash_text(0, basename(path));
	if (!stat(path, &file)) {
		module->file_size = file.st_size;
		module->modified_ns = file.st_mtim.tv_sec * 1000000000ull +
				      file.st_mtim.tv_nsec;
	}
	return module;
}

/* Without stdio, as a crash may have come from inside malloc(). */
static char *find_mapping(uintptr_t address)
{
	static char text[2 * PATH_MAX];
	int fd = open("/proc/self/maps", O_RDONLY | O_CLOEXEC);
	char *line = text, *end, *found = NULL;
	size_t left = 0;
	ssize_t got;

	while (fd >= 0 && !found &&
	       (got = read(fd, text + left, sizeof(text) - left)) > 0) {
		left += got;
		for (line = text; !found && (end = memchr(line, '\n', left));
		     line = end + 1) {
			char *rest;

			*end = 0;
			left -= end + 1 - line;
			if (address >= strtoull(line, &rest, 16) &&
			    address < strtoull(rest + 1, NULL, 16))
				found = line;
		}
		if (!found)
			memmove(text, line, left);
	}
	if (fd >= 0)
		close(fd);
	return found;
}

/* The loader's name for a module may be empty or relative; the kernel's is not. */
static const struct ledger_module *add_module_at(uintptr_t address,
						 const char *loader_name)
{
	char *line = find_mapping(address);
	char *path = line ? strchr(line, '/') : NULL;

	/* It does spell a newline in a name as \012. */
	for (char *at = path; at && (at = strstr(at, "\\012"));) {
		*at++ = '\n';
		memmove(at, at + 3, strlen(at + 3) + 1);
	}
	return add_module(path ? path : loader_name);
}

static const struct ledger_module *module_of(const struct link_map *map,
					     uintptr_t address)
{
	/* After dlclose(), another module may get the same link map. */
	struct lookup_key key =
		LOOKUP_KEY((uintptr_t)map->l_ld, hash_text(0, map->l_name));
	const struct ledger_module *module =
		ledger_at(lookup_get(&modules, key));

	if (!module && (module = add_module_at(address, map->l_name)))
		ledger_index(&modules, key, module->head.ref);
	return module;
}

static void add_frame(struct walk *walk, const struct link_map *map,
		      uintptr_t address)
{
	struct ledger_frame *frame = &walk->frames[walk->depth++];

	if (map != walk->last_map) {
		walk->last_map = map;
		walk->last_module = map ? module_of(map, address) : NULL;
	}
	*frame = (struct ledger_frame){ .address = address };
	/* Generated code moves from run to run, so it is not in the hash. */
	if (map && walk->last_module) {
		frame->module = walk->last_module->head.ref;
		frame->address -= map->l_addr;
		walk->hash =
			hash_word(walk->hash, walk->last_module->path_hash);
		walk->hash = hash_word(walk->hash, frame->address);
	}
}

static _Unwind_Reason_Code visit_frame(struct _Unwind_Context *context,
				       void *arg)
{
	struct walk *walk = arg;
	int interrupted = 0;
	uintptr_t address = _Unwind_GetIPInfo(context, &interrupted);
	const struct link_map *map;

	if (!address)
		return _URC_END_OF_STACK;
	/* Between a handler and what it interrupted is the signal's trampoline. */
	if (interrupted && walk->start == FROM_FIRST_SIGNAL && walk->ours & 2) {
		walk->handlers++;
		walk->depth = 0;
		walk->hash = 1;
	}
	walk->wait_for_signal_frame &= !interrupted;

	/* A return address may already belong to the next line. */
	address -= !interrupted;
	map = link_map_of((void *)address);
	walk->ours = walk->ours << 1 | (map == hidden[0]);
	if (!walk->wait_for_signal_frame && walk->depth < walk->max_depth &&
	    (walk->depth || !map || (map != hidden[0] && map != hidden[1])))
		add_frame(walk, map, address);

	if (walk->start == FROM_FIRST_SIGNAL ?
		    ++walk->seen == MAX_HANDLER_FRAMES :
		    walk->depth == walk->max_depth)
		return _URC_END_OF_STACK;
	return _URC_NO_REASON;
}

/* A crash may have wrecked the stack. Then what was read so far will do. */
static void unwind_with_care(struct walk *walk)
{
	sigset_t faults;
	sigjmp_buf here;

	sigemptyset(&faults);
	sigaddset(&faults, SIGSEGV);
	sigaddset(&faults, SIGBUS);
	if (!sigsetjmp(here, true)) {
		way_out = &here;
		pthread_sigmask(SIG_UNBLOCK, &faults, NULL);
		_Unwind_Backtrace(visit_frame, walk);
		siglongjmp(here, 1); /* Puts the mask back. */
	}
	way_out = NULL;
}

void stack_abandon_walk(void)
{
	if (way_out)
		siglongjmp(*way_out, 1);
}

static ledger_ref record(const struct walk *walk)
{
	ledger_ref known = lookup_get(&stacks, LOOKUP_KEY(walk->hash, 0));
	size_t size = walk->depth * sizeof(walk->frames[0]);
	struct ledger_stack *stack;

	if (known || (stacks.count >= MAX_FULL_STACKS &&
		      walk->depth > SHORT_STACK_FRAMES))
		return known;
	stack = ledger_alloc(RECORD_STACK, sizeof(*stack) + size);
	if (!stack)
		return 0;
	stack->hash = walk->hash;
	stack->depth = walk->depth;
	memcpy(stack->frames, walk->frames, size);
	ledger_index(&stacks, LOOKUP_KEY(walk->hash, 0), stack->head.ref);
	return stack->head.ref;
}

static ledger_ref capture(enum stack_start start, unsigned int *handlers)
{
	static const uint32_t depths[] = { LEDGER_MAX_FRAMES,
					   SHORT_STACK_FRAMES };
	ledger_ref stack = 0;

	for (size_t i = 0; !stack && i < ARRAY_SIZE(depths); i++) {
		struct walk walk = {
			.start = start,
			.wait_for_signal_frame = start != FROM_CALL,
			.hash = 1,
			.max_depth = depths[i],
		};

		if (start == FROM_FIRST_SIGNAL) {
			unwind_with_care(&walk);
			*handlers = walk.handlers;
		} else {
			_Unwind_Backtrace(visit_frame, &walk);
		}
		stack = record(&walk);
	}
	return stack;
}

ledger_ref stack_of_call(void)
{
	return capture(FROM_CALL, NULL);
}

ledger_ref stack_of_fault(void)
{
	return capture(FROM_SIGNAL, NULL);
}

ledger_ref stack_of_crash(unsigned int *handlers)
{
	return capture(FROM_FIRST_SIGNAL, handlers);
}

void stack_forget(void)
{
	lookup_clear(&modules);
	lookup_clear(&stacks);
}
