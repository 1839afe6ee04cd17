// SPDX-License-Identifier: MIT
#include "cli/suppress/pattern.h"

#include <fnmatch.h>
#include <string.h>

#include "cli/support/support.h"

#define MAX_LINKS 8

/* Text pasted from a report matches itself, whatever brackets it has. */
bool pattern_matches(const char *pattern, const char *text)
{
	return !strcmp(pattern, text) || !fnmatch(pattern, text, 0);
}

/* The whole path, or its end from any '/' on. */
static bool matches_path(const char *pattern, const char *path)
{
	while (path && !pattern_matches(pattern, path)) {
		path = strchr(path, '/');
		path = path ? path + 1 : NULL;
	}
	return path;
}

/* C++ names match with or without their parameters. */
static bool matches_function(const char *pattern, const char *function)
{
	char *name = xstrdup(function), *parameters;
	bool found = pattern_matches(pattern, name);

	while (!found && (parameters = strrchr(name, '('))) {
		*parameters = 0;
		found = pattern_matches(pattern, name);
	}
	free(name);
	return found;
}

char *pattern_location_of(const struct frame *frame)
{
	return frame->file ? xasprintf("%s:%d", frame->file, frame->line) :
			     frame_location(frame);
}

bool pattern_matches_frame(const char *pattern, const struct frame *frame)
{
	char *location = pattern_location_of(frame);
	bool found =
		matches_path(pattern, location) ||
		matches_path(pattern, frame->file) ||
		matches_path(pattern, frame->module) ||
		(frame->function && matches_function(pattern, frame->function));

	free(location);
	return found;
}

/* Frames that a chain gives by module, as their names may come and go. */
static bool goes_by_module(const struct frame *frame)
{
	return frame->module && (!frame->function || frame_is_installed(frame));
}

size_t pattern_frames_of_link(const char *link, const struct stack *stack,
			      size_t at)
{
	size_t end = at;

	while (end < stack->depth && goes_by_module(&stack->frames[end]) &&
	       strcmp(link, "*") != 0 &&
	       matches_path(link, stack->frames[end].module))
		end++;
	if (end > at)
		return end - at;
	return at < stack->depth &&
	       pattern_matches_frame(link, &stack->frames[at]);
}

/* What a line of the file could not carry becomes a wildcard. */
static void write_name(FILE *out, const char *name, size_t length)
{
	for (size_t i = 0; i < length; i++) {
		unsigned char byte = name[i];
		bool after_blank = !i || name[i - 1] == ' ';

		if (byte < ' ' || byte > '~' ||
		    (after_blank && strchr("#<", byte)))
			fputc('?', out);
		else if (strchr("[\\?", byte) || (!i && byte == '*'))
			fprintf(out, "\\%c", byte);
		else
			fputc(byte, out);
	}
}

const char *pattern_copy_mark(const char *name)
{
	static const char *const marks[] = {
		".[0-9]*",	".constprop.*",	  ".isra.*",   ".part.*",
		".cold",	".cold.*",	  ".clone.*",  ".lto_priv.*",
		".localalias*", ".llvm.*",	  ".__uniq.*", ".specialized.*",
		"._omp_fn.*",	".omp_outlined*",
	};
	const char *dot = strchr(name, '.');

	if (strchr(name, '('))
		return strstr(name, " [clone");
	for (size_t i = 0; dot && i < ARRAY_SIZE(marks); i++)
		if (!fnmatch(marks[i], dot, 0))
			return dot;
	return NULL;
}

static void write_link(FILE *out, const struct frame *frame)
{
	const char *name = frame->function, *cut = NULL;

	if (goes_by_module(frame)) {
		name = basename(frame->module);
		cut = strstr(name, ".so");
		cut = cut ? cut + strlen(".so") : NULL;
		cut = strstr(name, ".cpython-") ?: cut;
	} else if (!name) {
		name = "generated code";
	} else if (frame->language == LANGUAGE_PYTHON && *name == '<') {
		name = basename(frame->file);
	} else if (!fnmatch("_cgo_*_Cfunc_*", name, 0)) {
		/* cgo puts a hash of the package's source in these names. */
		fputs("_cgo_*", out);
		name = strstr(name, "_Cfunc_");
	} else if (frame->language == LANGUAGE_NATIVE) {
		cut = pattern_copy_mark(name);
	}
	/* A wildcard alone would match every frame. */
	if (cut && cut == name)
		cut = NULL;
	write_name(out, name, cut ? (size_t)(cut - name) : strlen(name));
	if (cut)
		fputc('*', out);
}

char *pattern_chain_of(const struct stack *whole)
{
	const struct stack *stack = whole->essence;
	struct text_buffer chain;
	FILE *out = buffer_open(&chain);
	size_t at = 0;

	for (int links = 0; at < stack->depth && links < MAX_LINKS;) {
		struct text_buffer link;

		/* How a framework calls a script changes with its version. */
		if (links && stack->frames[at].language == LANGUAGE_PYTHON &&
		    frame_is_installed(&stack->frames[at]))
			break;
		write_link(buffer_open(&link), &stack->frames[at]);
		fprintf(out, "%s%s", at ? PATTERN_LINK : "",
			buffer_close(&link));
		links += !frame_is_installed(&stack->frames[at]) &&
			 !frame_is_binding(&stack->frames[at]);
		at += MAX(pattern_frames_of_link(link.text, stack, at), 1);
		free(link.text);
	}
	return buffer_close(&chain);
}
