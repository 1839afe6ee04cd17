// SPDX-License-Identifier: MIT
#include "cli/judge/finding.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/support/status.h"
#include "cli/support/support.h"
#include "cli/support/text.h"

#define MAX_SET_ITEMS 32
#define MAX_LISTED 4

const char *const finding_kind_names[FINDING_KINDS] = {
	[FINDING_CRASH] = "crash",
	[FINDING_USE_AFTER_UNMAP] = "use-after-unmap",
	[FINDING_OVERRUN] = "overrun",
	[FINDING_DOUBLE_DELETE] = "double-delete",
	[FINDING_UNKNOWN_DELETE] = "unknown-delete",
	[FINDING_BIND_DELETED] = "bind-deleted",
	[FINDING_NO_CONTEXT] = "no-context",
	[FINDING_LEAK] = "leak",
	[FINDING_HELD] = "held",
};

void text_set_add(struct text_set *set, const char *text)
{
	if (!text || !*text)
		return;
	for (size_t i = 0; i < set->count; i++)
		if (!strcmp(set->items[i], text))
			return;
	if (set->count == MAX_SET_ITEMS)
		set->has_more = true;
	else
		*ARRAY_ADD(set->items, set->count) = xstrdup(text);
}

void text_set_clear(struct text_set *set)
{
	for (size_t i = 0; i < set->count; i++)
		free(set->items[i]);
	free(set->items);
	*set = (struct text_set){};
}

void finding_list_add(struct finding_list *list, struct finding *finding)
{
	// NOLINTNEXTLINE(bugprone-sizeof-expression): an array of pointers.
	*ARRAY_ADD(list->items, list->count) = finding;
}

void finding_list_sort(struct finding_list *list,
		       int (*compare)(const void *, const void *))
{
	// NOLINTNEXTLINE(bugprone-sizeof-expression): an array of pointers.
	ARRAY_SORT(list->items, list->count, compare);
}

bool finding_is_leak(const struct finding *finding)
{
	return finding->kind == FINDING_LEAK || finding->kind == FINDING_HELD;
}

/* A leak belongs to where the buffer was made, a misuse to where it happened. */
static bool tells_apart(const struct finding *finding, enum stack_role role)
{
	if (role == STACK_CREATED)
		return finding_is_leak(finding);
	return role != STACK_ALLOCATED;
}

int finding_compare(const void *left, const void *right)
{
	const struct finding *a = left, *b = right;
	int order = COMPARE(a->kind, b->kind);

	if (!order)
		order = COMPARE(a->access, b->access);
	if (!order)
		order = COMPARE(a->signal, b->signal);
	if (!order)
		order = COMPARE(a->follows_failure, b->follows_failure);
	for (int role = 0; !order && role < STACK_ROLES; role++)
		if (tells_apart(a, role))
			order = COMPARE((uintptr_t)a->stacks[role],
					(uintptr_t)b->stacks[role]);
	return order ? order : compare_text(a->command, b->command);
}

void finding_clear(struct finding *finding)
{
	free(finding->command);
	text_set_clear(&finding->labels);
	text_set_clear(&finding->others);
	text_set_clear(&finding->processes);
}

const char *finding_advice(const struct finding *finding)
{
	static const char *const advice[FINDING_KINDS + 1] = {
		[FINDING_CRASH] =
			"Check glGetError after an allocation, and a map's result for NULL.",
		[FINDING_USE_AFTER_UNMAP] =
			"A map pointer ends with the unmap, the delete or a new store. Map the buffer again.",
		[FINDING_OVERRUN] =
			"Compare the size given to glBufferData with the bytes that go through the pointer.",
		[FINDING_DOUBLE_DELETE] =
			"Where names are reused, this deletes another buffer. Set the name to 0 after the first delete.",
		[FINDING_UNKNOWN_DELETE] =
			"GL ignores it. Check which glDelete* the name needs, and which context is current.",
		[FINDING_BIND_DELETED] =
			"This makes a new, empty buffer, or is an error in a core context. The old contents are gone.",
		[FINDING_NO_CONTEXT] =
			"The call did nothing. Make it on a thread whose context is current, before that is destroyed.",
		[FINDING_LEAK] =
			"Call glDeleteBuffers while a context of the share group is still current.",
		[FINDING_HELD] =
			"The memory stays until the holder lets go. Delete the holder too, or detach the buffer.",
	};

	if (finding->kind == FINDING_CRASH && !finding->follows_failure)
		return "This is not counted as a finding.";
	return advice[finding->kind];
}

const char *finding_stack_caption(const struct finding *finding,
				  enum stack_role role)
{
	static const char *const captions[STACK_ROLES] = {
		[STACK_AT] = "at",
		[STACK_UNMAPPED] = "unmapped at",
		[STACK_DELETED] = "deleted at",
		[STACK_MAPPED] = "mapped at",
		[STACK_CREATED] = "created at",
		[STACK_ALLOCATED] = "store allocated at",
	};

	if (role == STACK_DELETED && finding->kind == FINDING_DOUBLE_DELETE)
		return "first deleted at";
	return captions[role];
}

static void write_list(FILE *out, const struct text_set *set, const char *quote)
{
	for (size_t i = 0; i < set->count && i < MAX_LISTED; i++)
		fprintf(out, "%s%s%s%s", i ? ", " : "", quote, set->items[i],
			quote);
	if (set->count > MAX_LISTED)
		fputs(" and more", out);
}

static void write_buffer(FILE *out, const struct finding *finding)
{
	fprintf(out, "buffer %" PRIu32, finding->name);
	if (finding->labels.count && finding->count == 1)
		fprintf(out, " \"%s\"", finding->labels.items[0]);
}

static void write_leak(FILE *out, const struct finding *finding)
{
	fprintf(out, "%" PRIu64 " buffer%s, %" PRIu64 " byte%s", finding->count,
		plural(finding->count), finding->bytes, plural(finding->bytes));
	if (finding->bytes >= 1024)
		fprintf(out, " (%s)", text_size(finding->bytes).text);
	if (finding->kind == FINDING_LEAK) {
		fputs(", never deleted", out);
		return;
	}
	fputs(", deleted but still held", out);
	if (finding->others.count)
		fputs(" by ", out);
	write_list(out, &finding->others, "");
}

static void write_access(FILE *out, const struct finding *finding)
{
	static const char *const verbs[ACCESSES] = { "access", "read", "write",
						     "write" };

	fputs(verbs[finding->access], out);
	if (finding->kind == FINDING_USE_AFTER_UNMAP)
		fputs(" through a map pointer of ", out);
	else if (finding->offset < 0)
		fputs(" before the start of ", out);
	else
		fputs(" past the end of ", out);
	write_buffer(out, finding);
	if (finding->kind == FINDING_USE_AFTER_UNMAP && finding->command)
		fprintf(out, " after %s", finding->command);
	fprintf(out, ", at offset %" PRId64 " of %" PRIu64 " byte%s",
		finding->offset, finding->size, plural(finding->size));
	if (finding->access == ACCESS_CANARY)
		fprintf(out, ", noticed at %s",
			finding->command ? finding->command : "exit");
}

static void write_delete_hint(FILE *out, const struct finding *finding)
{
	static const char *const deleters[][2] = {
		{ "vertex array", "glDeleteVertexArrays" },
		{ "framebuffer", "glDeleteFramebuffers" },
		{ "texture", "glDeleteTextures" },
		{ "renderbuffer", "glDeleteRenderbuffers" },
	};
	const struct text_set *others = &finding->others;

	for (size_t i = 0; i < others->count; i++) {
		fprintf(out, "%s %s", i ? " and" : "; the name is a live",
			others->items[i]);
		for (size_t j = 0; j < ARRAY_SIZE(deleters); j++)
			if (!strcmp(others->items[i], deleters[j][0]))
				fprintf(out, " (did you mean %s?)",
					deleters[j][1]);
	}
}

static void write_misuse(FILE *out, const struct finding *finding)
{
	switch (finding->kind) {
	case FINDING_CRASH:
		fputs(text_signal(finding->signal).text, out);
		if (finding->follows_failure)
			fputs(" after the allocation that was made to fail",
			      out);
		break;
	case FINDING_DOUBLE_DELETE:
		fputs("second delete of ", out);
		write_buffer(out, finding);
		if (!finding->stacks[STACK_DELETED])
			fputs(", too long after the first to show that", out);
		write_delete_hint(out, finding);
		break;
	case FINDING_UNKNOWN_DELETE:
		fprintf(out,
			"glDeleteBuffers of %" PRIu32 ", which is not a buffer",
			finding->name);
		write_delete_hint(out, finding);
		break;
	case FINDING_BIND_DELETED:
		fputs("bind of deleted ", out);
		write_buffer(out, finding);
		break;
	case FINDING_NO_CONTEXT:
		fprintf(out, "%s called with no current context",
			finding->command ? finding->command : "GL");
		break;
	default:
		write_access(out, finding);
	}
	if (finding->count > 1)
		fprintf(out, " (%" PRIu64 " times)", finding->count);
}

char *finding_message(const struct finding *finding)
{
	bool leak = finding_is_leak(finding);
	char *message;
	size_t size;
	FILE *out = open_memstream(&message, &size);

	if (!out)
		die(EXIT_GEMGL_FAILED, "out of memory");
	(leak ? write_leak : write_misuse)(out, finding);
	if (finding->labels.count && (leak || finding->count > 1)) {
		fputs("; labelled ", out);
		write_list(out, &finding->labels, "\"");
	}
	if (fclose(out))
		die(EXIT_GEMGL_FAILED, "out of memory");
	return message;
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
