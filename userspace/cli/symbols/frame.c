// SPDX-License-Identifier: MIT
#include "cli/symbols/frame.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "cli/support/support.h"

int frame_compare(const struct frame *a, const struct frame *b)
{
	int order = COMPARE(a->line, b->line);

	if (!order)
		order = compare_text(a->file, b->file);
	if (order)
		return order;
	if (a->line)
		return COMPARE(a->column, b->column);
	order = compare_text(a->module, b->module);
	if (!order && !a->module)
		return compare_text(a->function, b->function);
	return order ? order : COMPARE(a->address, b->address);
}

static const char *const library_paths[] = {
	"/usr/lib*.so*",
	"/lib*.so*",
	"/usr/local/lib*.so*",
	"*/libgemgl.so*",
	/* Runtimes and their packages, wherever they are installed. */
	"*/site-packages/*",
	"*/dist-packages/*",
	"*/lib/python3.*/*",
	"<frozen *",
	"*/libjvm.so",
	"*/bin/node",
	"*/node_modules/*",
	"*/Microsoft.NETCore.App/*",
	"*/libhostfxr.so",
	"*/dotnet",
	NULL,
};

/* What runtimes call their own code in a perf map. */
static const char *const runtime_names[] = {
	"Interpreter", /* The JVM's, for every method that it has not compiled. */
	"StubRoutines*", "*node:*/*",	  "*/node_modules/*",
	"*::IL_STUB_*",	 "* \\[System.*", NULL,
};

static const char *const binding_paths[] = {
	"*/libjogl_*.so",
	"*/liblwjgl*.so",
	/* A folder of the user's own may well be called OpenGL. */
	"*-packages/OpenGL/*",
	"*/OpenGL/latebind.py",
	"*/OpenGL/platform/baseplatform.py",
	"*/OpenGL/wrapper.py",
	NULL,
};

static const char *const go_binding_names[] = {
	"runtime.*cgo*",
	"*._Cfunc_*",
	"*._C2func_*",
	"_cgo*",
	"crosscall2",
	"github.com/go-gl/gl/*",
	"github.com/go-gl/glfw/*",
	NULL,
};

/* .NET's and Java's. Not all of org.lwjgl, which has programs too. */
static const char *const generated_binding_names[] = {
	"*::IL_STUB_PInvoke*", "jogamp.*",
	"com.jogamp.opengl.*", "javax.media.opengl.*",
	"org.lwjgl.egl.*",     "org.lwjgl.glfw.*",
	"org.lwjgl.opengl.*",  "org.lwjgl.opengles.*",
	"org.lwjgl.system.*",  NULL,
};

/* GoogleTest is mostly linked statically, so only names tell it from the tests. */
static const char *const test_runner_names[] = {
	"testing::Test::*",
	"testing::TestInfo::*",
	"testing::TestSuite::*",
	"testing::UnitTest::*",
	"testing::internal::*",
	"void testing::internal::*",
	"bool testing::internal::*",
	"RUN_ALL_TESTS()",
	NULL,
};

bool matches_any(const char *const *patterns, const char *text)
{
	while (*patterns && fnmatch(*patterns, text, 0))
		patterns++;
	return *patterns;
}

static const char *path_of(const struct frame *frame)
{
	return frame->language == LANGUAGE_PYTHON ? frame->file : frame->module;
}

bool frame_is_installed(const struct frame *frame)
{
	const char *path = path_of(frame);

	if (path)
		return matches_any(library_paths, path);
	return !frame->function || matches_any(runtime_names, frame->function);
}

/* The JVM writes "Result package.Class.method(Parameter)". */
static const char *without_result(const char *method)
{
	const char *blank = memrchr(method, ' ', strcspn(method, "("));

	return blank ? blank + 1 : method;
}

bool frame_is_binding(const struct frame *frame)
{
	const char *path = path_of(frame);

	if (path && matches_any(binding_paths, path))
		return true;
	if (!frame->function || frame->language == LANGUAGE_PYTHON)
		return false;
	return frame->language == LANGUAGE_NATIVE ?
		       matches_any(go_binding_names, frame->function) :
		       matches_any(generated_binding_names,
				   without_result(frame->function));
}

static bool is_test_runner(const struct frame *frame)
{
	if (frame->language == LANGUAGE_PYTHON)
		return frame->file &&
		       !strcmp(basename(frame->file), "pytest_gemgl.py");
	return frame->function &&
	       matches_any(test_runner_names, frame->function);
}

bool frame_is_library(const struct frame *frame)
{
	return frame_is_installed(frame) || frame_is_binding(frame) ||
	       is_test_runner(frame);
}

bool frame_is_users_source(const struct frame *frame)
{
	static const char *const installed[] = {
		"/usr/include/*",  "/usr/local/include/*",
		"*/include/c++/*", "/usr/lib/gcc/*",
		"/rustc/*",	   NULL
	};

	return !frame_is_library(frame) &&
	       !(frame->file && matches_any(installed, frame->file));
}

const struct frame *stack_users_source(const struct stack *stack)
{
	for (size_t i = 0; i < stack->depth; i++)
		if (frame_is_users_source(&stack->frames[i]))
			return &stack->frames[i];
	return NULL;
}

size_t stack_first_own(const struct stack *stack)
{
	size_t i = 0;

	while (i < stack->depth && frame_is_library(&stack->frames[i]))
		i++;
	return i;
}

static const char *from_here(const char *path)
{
	char here[PATH_MAX];
	size_t length = getcwd(here, sizeof(here)) ? strlen(here) : 0;

	if (length && !strncmp(path, here, length) && path[length] == '/')
		return path + length + 1;
	return path;
}

char *frame_location(const struct frame *frame)
{
	if (frame->file && frame->line)
		return xasprintf("%s:%d", from_here(frame->file), frame->line);
	if (frame->module)
		return xasprintf("%s+0x%" PRIx64, from_here(frame->module),
				 frame->address);
	return xstrdup("generated code");
}
