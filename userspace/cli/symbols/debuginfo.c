// SPDX-License-Identifier: MIT
#include "cli/symbols/debuginfo.h"

#include <dlfcn.h>
#include <dwarf.h>
#include <elfutils/libdwfl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/support/support.h"
#include "cli/symbols/code_index.h"
#include "cli/symbols/fetch.h"

struct debuginfo {
	Dwfl *session;
	struct code_index *index;
};

struct debuginfo *debuginfo_open(const char *path, int fd)
{
	static const Dwfl_Callbacks callbacks = {
		.find_elf = dwfl_build_id_find_elf,
		.find_debuginfo = fetch_find_debuginfo,
		.section_address = dwfl_offline_section_address,
	};
	struct debuginfo *info = xzalloc(sizeof(*info));
	Dwfl_Module *module = NULL;

	info->session = dwfl_begin(&callbacks);
	/* With no bias, addresses are as linked, like those in a ledger. */
	if (info->session)
		module =
			dwfl_report_elf(info->session, path, path, fd, 0, true);
	if (!module) {
		close(fd);
		debuginfo_close(info);
		return NULL;
	}
	dwfl_report_end(info->session, NULL, NULL);
	info->index = code_index_create(module);
	return info;
}

void debuginfo_close(struct debuginfo *info)
{
	if (!info)
		return;
	code_index_destroy(info->index);
	dwfl_end(info->session);
	free(info);
}

/* Mesa's renderer needs libstdc++ anyway, but the command starts without. */
static char *readable_name(const char *symbol)
{
	static char *(*demangle)(const char *, char *, size_t *, int *);
	char *name = xstrdup(symbol), *plain = NULL;
	static void *library;
	int status;

	name[strcspn(name, "@")] = 0;
	if (strncmp(name, "_Z", 2) != 0)
		return name;
	if (!library && (library = dlopen("libstdc++.so.6", RTLD_LAZY)))
		demangle = dlsym(library, "__cxa_demangle");
	if (demangle)
		plain = demangle(name, NULL, NULL, &status);
	if (!plain)
		return name;
	free(name);
	return plain;
}

static const char *string_of(Dwarf_Die *die, unsigned int name)
{
	Dwarf_Attribute attribute;

	return dwarf_formstring(dwarf_attr_integrate(die, name, &attribute));
}

static int number_of(Dwarf_Die *die, unsigned int name)
{
	Dwarf_Attribute attribute;
	Dwarf_Word value;

	if (dwarf_formudata(dwarf_attr(die, name, &attribute), &value))
		return 0;
	return (int)value;
}

static char *source_path(Dwarf_Die *unit, const char *file)
{
	const char *folder = string_of(unit, DW_AT_comp_dir);
	char *path, *resolved;

	if (!file)
		return NULL;
	if (*file != '/' && folder && *folder == '/')
		path = xasprintf("%s/%s", folder, file);
	else
		path = xstrdup(file);
	/* Builds out of tree leave "build/../src". */
	resolved = *path == '/' && strstr(path, "/.") ? realpath(path, NULL) :
							NULL;
	if (!resolved)
		return path;
	free(path);
	return resolved;
}

static void set_call_site(struct frame *frame, Dwarf_Die *unit,
			  Dwarf_Die *inlined)
{
	Dwarf_Files *files;

	if (dwarf_getsrcfiles(unit, &files, NULL))
		return;
	frame->file = source_path(
		unit, dwarf_filesrc(files, number_of(inlined, DW_AT_call_file),
				    NULL, NULL));
	frame->line = number_of(inlined, DW_AT_call_line);
	frame->column = number_of(inlined, DW_AT_call_column);
}

/* @symbol is the one from the symbol table, if the function has its own. */
static char *function_name(Dwarf_Die *function, const char *symbol)
{
	const char *name = string_of(function, DW_AT_linkage_name);

	if (!name && symbol && !strncmp(symbol, "_Z", 2))
		name = symbol;
	if (!name)
		name = string_of(function, DW_AT_name);
	if (!name)
		name = symbol;
	return name ? readable_name(name) : NULL;
}

void debuginfo_describe(struct debuginfo *info, uint64_t address,
			struct stack *stack)
{
	struct frame *frame = ARRAY_ADD(stack->frames, stack->depth);
	struct code_location at;
	Dwarf_Die *function = at.functions;
	Dwarf_Line *line;

	if (!info)
		return;
	code_index_find(info->index, address, &at);
	if (at.unit && (line = dwarf_getsrc_die(at.unit, at.pc))) {
		frame->file =
			source_path(at.unit, dwarf_linesrc(line, NULL, NULL));
		dwarf_lineno(line, &frame->line);
		dwarf_linecol(line, &frame->column);
	}
	if (!at.function_count) {
		frame->function = at.symbol ? readable_name(at.symbol) : NULL;
		return;
	}
	for (; function < &at.functions[at.function_count - 1]; function++) {
		frame->function = function_name(function, NULL);
		frame = ARRAY_ADD(stack->frames, stack->depth);
		set_call_site(frame, at.unit, function);
	}
	frame->function = function_name(function, at.symbol);
}
