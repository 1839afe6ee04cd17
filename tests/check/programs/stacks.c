// SPDX-License-Identifier: MIT
/* Stacks that are easy to mix up. The suite builds this with several flags. */
#include <alloca.h>
#include <dlfcn.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "scenario.h"

#define APART __attribute__((noinline))
/* Keeps the call before it from being a jump, and functions from being merged. */
#define KEEP(value) __asm__ volatile("" : : "r"(value) : "memory")

APART static void leak_one(void)
{
	KEEP(make_buffer(1));
}

APART static void with_alloca(size_t size)
{
	KEEP(alloca(size));
	leak_one();
	KEEP(size);
}

APART static void with_alignment(size_t size)
{
	_Alignas(128) char aligned[128];

	KEEP(aligned);
	KEEP(alloca(size));
	leak_one();
	KEEP(size);
}

static int compare(const void *left, const void *right)
{
	leak_one();
	return 0;
}

APART static void with_callback(size_t size)
{
	qsort((char[2]){}, 2, 1, compare);
	KEEP(size);
}

static void on_signal(int number)
{
	leak_one();
	KEEP(number);
}

APART static void with_signal(size_t size)
{
	sigaction(SIGUSR1, &(struct sigaction){ .sa_handler = on_signal },
		  NULL);
	raise(SIGUSR1);
	KEEP(size);
}

#define CALLER(name, times)                              \
	APART static void name(void (*way)(size_t size)) \
	{                                                \
		for (size_t i = 0; i < times; i++)       \
			way(16 + 48 * i);                \
		KEEP(times);                             \
	}
CALLER(thrice, 3)
CALLER(five_times, 5)

SCENARIO(callers)
{
	static void (*const ways[])(size_t size) = {
		with_alloca, with_alignment, with_callback, with_signal
	};

	for (int round = 0; round < 40; round++) {
		thrice(ways[round % 4]);
		five_times(ways[round % 4]);
	}
}

/* Each of the 2^@levels leaves has a stack of its own. */
// NOLINTNEXTLINE(misc-no-recursion): bounded by @levels.
APART static void walk_tree(long levels)
{
	GLuint name;

	if (levels) {
		walk_tree(levels - 1);
		walk_tree(levels - 1);
		KEEP(levels);
		return;
	}
	glGenBuffers(1, &name);
	glDeleteBuffers(1, &name);
}

/* After many stacks, leaks from two callers. The argument is the tree's height. */
SCENARIO(after_a_tree)
{
	walk_tree(strtol(argument, NULL, 10));
	thrice(with_alloca);
	if (bad)
		five_times(with_alloca);
}

/*
 * The argument lists libraries, which get the same addresses one after another.
 * "NEW>PATH" first moves NEW to PATH, as a build would.
 */
SCENARIO(plugins)
{
	char *paths = strdup(argument), *rest = paths;

	for (char *path; (path = strsep(&rest, ","));) {
		char *built = strchr(path, '>') ? strsep(&path, ">") : NULL;
		void (*call)(void (*function)(void));
		void *plugin;

		REQUIRE(!built || !rename(built, path));
		plugin = dlopen(path, RTLD_NOW);
		REQUIRE(plugin && (call = dlsym(plugin, "call")));
		printf("%p\n", (void *)call);
		call(leak_one);
		dlclose(plugin);
	}
	free(paths);
}

/*
 * BUILTIN_CODE calls its argument. generated_code[] calls its second argument,
 * and passes it the first twice.
 */
#if defined(__x86_64__)
#define BUILTIN_CODE "push %rbp; mov %rsp, %rbp; call *%rdi; pop %rbp; ret"
/*
 * push %rbp; mov %rsp, %rbp; mov %rsi, %rax; mov %rdi, %rsi;
 * call *%rax; pop %rbp; ret
 */
static const char generated_code[] =
	"\x55\x48\x89\xe5\x48\x89\xf0\x48\x89\xfe\xff\xd0\x5d\xc3";
#elif defined(__aarch64__)
#define BUILTIN_CODE \
	"bti c; stp x29, x30, [sp, -16]!; mov x29, sp; blr x0; ldp x29, x30, [sp], 16; ret"
static const uint32_t generated_code[] = {
	0xd503233f, /* paciasp, which signs the return address */
	0xa9bf7bfd, /* stp x29, x30, [sp, -16]! */
	0x910003fd, /* mov x29, sp */
	0xaa0103e2, /* mov x2, x1 */
	0xaa0003e1, /* mov x1, x0 */
	0xd63f0040, /* blr x2 */
	0xa8c17bfd, /* ldp x29, x30, [sp], 16 */
	0xd50323bf, /* autiasp */
	0xd65f03c0, /* ret */
};
#endif

#ifdef BUILTIN_CODE
/* Like V8's builtins, this is in a module and has no unwind table. */
void Builtins_CEntry(void (*function)(void));
__asm__(".text\n"
	".globl Builtins_CEntry\n" /* arm64's GOT loses a local one. */
	".type Builtins_CEntry, @function\n"
	"Builtins_CEntry: " BUILTIN_CODE "\n"
	".size Builtins_CEntry, . - Builtins_CEntry");

#define CODE_STRIDE 64L

/*
 * As a runtime would. The argument is "NAME|WAY|NAME|WAY...", a pair for each
 * function to generate. An empty NAME stays out of the perf map, and the WAY to
 * leak_one() is "direct", "builtin", or "previous" for the function before it.
 */
SCENARIO(generated)
{
	char *code = mmap(NULL, 4096, PROT_READ | PROT_WRITE | PROT_EXEC,
			  MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	char *list = strdup(argument), *rest = list, path[4096];
	FILE *map = NULL;

	REQUIRE(code != MAP_FAILED);
	snprintf(path, sizeof(path), "%s/perf-%d.map",
		 getenv("MAP_FOLDER") ?: "/tmp", getpid());
	for (char *name; (name = strsep(&rest, "|")); code += CODE_STRIDE) {
		const char *way = strsep(&rest, "|");
		void *callee = leak_one;

		if (!strcmp(way, "builtin"))
			callee = Builtins_CEntry;
		else if (!strcmp(way, "previous"))
			callee = code - CODE_STRIDE;
		memcpy(code, generated_code, sizeof(generated_code));
		__builtin___clear_cache(code, code + CODE_STRIDE);
		((void (*)(void (*)(void), void *))code)(leak_one, callee);
		if (!*name)
			continue;
		REQUIRE(map || (map = fopen(path, "w")));
		fprintf(map, "%p %zx %s\n", (void *)code,
			sizeof(generated_code), name);
	}
	if (map) {
		fclose(map);
		printf("%s", path);
	}
	free(list);
}
#endif
