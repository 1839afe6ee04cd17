// SPDX-License-Identifier: MIT
#include "cli/report/html/source.h"

#include <search.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/report/html/markup.h"
#include "cli/support/support.h"

#define MAX_FILE_BYTES (16 << 20)
#define MAX_BYTES_READ (256 << 20)
#define MAX_LINE_BYTES 200
#define TAB_WIDTH 4

struct file {
	const char *path;
	char *text; /* With a 0 in place of each line's end. */
	char **lines;
	size_t line_count;
	time_t modified;
};

static int by_path(const void *left, const void *right)
{
	const struct file *a = left, *b = right;

	return strcmp(a->path, b->path);
}

/* The path is the program's word, and may name a pipe, a device or a binary. */
static void load(struct file *file, struct sources *sources)
{
	struct stat status;
	size_t size;

	if (sources->bytes > MAX_BYTES_READ || stat(file->path, &status) ||
	    !S_ISREG(status.st_mode) || !status.st_size ||
	    status.st_size > MAX_FILE_BYTES)
		return;
	file->text = read_file(file->path, MAX_FILE_BYTES, &size);
	if (!file->text)
		return;
	file->modified = status.st_mtime;
	sources->bytes += size;
	if (memchr(file->text, 0, size))
		return;
	for (char *rest = file->text; rest && *rest;)
		*ARRAY_ADD(file->lines, file->line_count) = strsep(&rest, "\n");
}

static const struct file *file_of(struct sources *sources,
				  const struct frame *frame)
{
	struct file wanted = { .path = frame->file }, *file;

	if (!frame->file || frame->line <= 0 || frame_is_library(frame))
		return NULL;
	file = tree_find(&sources->files, &wanted, by_path);
	if (!file) {
		load(&wanted, sources);
		file = tree_add(&sources->files, &wanted, sizeof(wanted),
				by_path);
	}
	return (size_t)frame->line <= file->line_count ? file : NULL;
}

static bool continues_character(char byte)
{
	return (byte & 0xc0) == 0x80;
}

/* With spaces for its tabs, and not too long. The caller frees it. */
static char *tidy(const char *line)
{
	size_t length = strlen(line), column = 0, at;
	struct text_buffer text;
	FILE *out = buffer_open(&text);

	while (length && strchr(" \t\r\f", line[length - 1]))
		length--;
	for (at = 0; at < length && at < MAX_LINE_BYTES + 3 &&
		     (at < MAX_LINE_BYTES || continues_character(line[at]));
	     at++) {
		if (line[at] != '\t') {
			fputc(line[at], out);
			column += !continues_character(line[at]);
			continue;
		}
		do {
			fputc(' ', out);
		} while (++column % TAB_WIDTH);
	}
	if (at < length)
		fputs(" ...", out);
	return buffer_close(&text);
}

static size_t common_indent(const struct file *file, size_t first, size_t last)
{
	size_t indent = SIZE_MAX;

	for (size_t number = first; number <= last; number++) {
		char *line = tidy(file->lines[number - 1]);

		if (*line)
			indent = MIN(indent, strspn(line, " "));
		free(line);
	}
	return indent;
}

static bool is_newer_than_code(const struct file *file,
			       const struct frame *frame)
{
	struct stat code;

	return frame->module && !stat(frame->module, &code) &&
	       file->modified > code.st_mtime;
}

static void write_lines(FILE *out, const struct file *file,
			const struct frame *frame, int margin)
{
	size_t own = frame->line, first = MAX(frame->line - margin, 1);
	size_t last = MIN(own + margin, file->line_count);
	size_t indent = common_indent(file, first, last);

	fputs("<figure class=\"source\"><figcaption>", out);
	markup_owned(out, frame_location(frame));
	if (is_newer_than_code(file, frame))
		fputs(" <span class=\"warn\">is newer than the program, so its lines may have moved</span>",
		      out);
	fputs("</figcaption><pre><code>", out);
	for (size_t number = first; number <= last; number++) {
		const char *tag = number == own ? "mark" : "span";
		char *line = tidy(file->lines[number - 1]);

		fprintf(out, "<%s data-line=\"%zu\">", tag, number);
		markup_text(out, *line ? line + indent : "");
		fprintf(out, "\n</%s>", tag);
		free(line);
	}
	fputs("</code></pre></figure>\n", out);
}

size_t source_write(FILE *out, struct sources *sources,
		    const struct stack *whole, size_t from, int margin)
{
	const struct stack *stack = whole->essence;

	for (size_t i = from; i < stack->depth; i++) {
		const struct file *file = file_of(sources, &stack->frames[i]);

		if (file) {
			write_lines(out, file, &stack->frames[i], margin);
			return i + 1;
		}
	}
	return stack->depth;
}

static void free_file(void *item)
{
	struct file *file = item;

	free(file->text);
	free(file->lines);
	free(file);
}

void sources_clear(struct sources *sources)
{
	tdestroy(sources->files, free_file);
	*sources = (struct sources){};
}
