// SPDX-License-Identifier: MIT
#include "cli/support/help.h"

#include <string.h>

#include "cli/support/support.h"

#define HELP_COLUMN 23
#define LINE_WIDTH 80

/* "--vram SIZE" or "--strict[=KINDS]". The caller frees it. */
static char *form_of(const struct command_option *option)
{
	if (!option->value)
		return xasprintf("--%s", option->name);
	if (option->value_is_optional)
		return xasprintf("--%s[=%s]", option->name, option->value);
	return xasprintf("--%s %s", option->name, option->value);
}

/* From the column @indent on, without the marks round code. */
static void write_wrapped(FILE *out, const char *text, int indent)
{
	int column = indent;

	while (*text) {
		size_t length = strcspn(text, " ");
		int width = 0;

		for (size_t i = 0; i < length; i++)
			width += text[i] != '`';
		if (column > indent && column + 1 + width > LINE_WIDTH)
			column = fprintf(out, "\n%*s", indent, "") - 1;
		else if (column > indent)
			column += fprintf(out, " ");
		for (; length; length--, text++)
			if (*text != '`')
				fputc(*text, out);
		column += width;
		text += strspn(text, " ");
	}
	fputc('\n', out);
}

static void write_option(FILE *out, const char *form, const char *help)
{
	int column = fprintf(out, "  %s", form);

	if (column + 2 > HELP_COLUMN) {
		fputc('\n', out);
		column = 0;
	}
	fprintf(out, "%*s", HELP_COLUMN - column, "");
	write_wrapped(out, help, HELP_COLUMN);
}

static void write_usage(FILE *out, const char *usage)
{
	fputs("Usage: ", out);
	for (; *usage; usage++)
		fprintf(out, "%c%s", *usage, *usage == '\n' ? "       " : "");
	fputc('\n', out);
}

/* Names the options that imply @implied, if there are any. */
static void write_implying(FILE *out, const struct command *command,
			   const char *implied)
{
	struct text_buffer names;
	const char *comma = "";
	char *text;

	fprintf(buffer_open(&names), "These imply --%s:", implied);
	for_each_command_row(option, command) {
		if (compare_text(option->implies, implied))
			continue;
		fprintf(names.out, "%s --%s", comma, option->name);
		comma = ",";
	}
	fputc('.', names.out);
	text = buffer_close(&names);
	if (*comma) {
		fputc('\n', out);
		write_wrapped(out, text, 0);
	}
	free(text);
}

void help_write(FILE *out, const struct command *command,
		enum help_length length)
{
	write_usage(out, command->usage);
	fprintf(out, "\n%s", command->description);
	if (command->options->name)
		fputc('\n', out);
	for_each_command_row(row, command) {
		char *form;

		if (row->is_advanced && length == HELP_SHORT) {
			fprintf(out, "\n'gemgl %s --help' has every option.\n",
				command->name);
			return;
		}
		if (row->heading) {
			fprintf(out, "\n%s:\n", row->heading);
			continue;
		}
		form = form_of(row);
		write_option(out, form, row->help);
		free(form);
	}
	for_each_command_row(row, command)
		if (row->name)
			write_implying(out, command, row->name);
	fputs("\n'man gemgl' has more.\n", out);
}

void help_list_options(FILE *out, const struct command *command)
{
	const char *heading = "";

	for_each_command_row(row, command) {
		char *form;

		if (row->heading) {
			heading = row->heading;
			continue;
		}
		form = form_of(row);
		fprintf(out, "%s\t%s\t%s\t%s\t%s\t%s\n", command->name, heading,
			form, row->implies ? row->implies : "", row->help,
			row->details ? row->details : "");
		free(form);
	}
}
