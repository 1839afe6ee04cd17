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
#include "cli/symbols/fetch.h"

#define MAX_NESTING 64

struct debuginfo {
	Dwfl *session;
	Dwfl_Module *module;
};

/* The functions around an address, outermost first. */
struct nest {
	Dwarf_Die functions[MAX_NESTING];
	int count;
};

struct debuginfo *debuginfo_open(const char *path, int fd)
{
	static const Dwfl_Callbacks callbacks = {
		.find_elf = dwfl_build_id_find_elf,
		.find_debuginfo = fetch_find_debuginfo,
		.section_address = dwfl_offline_section_address,
	};
	struct debuginfo *info = xzalloc(sizeof(*info));

	info->session = dwfl_begin(&callbacks);
	/* With no bias, addresses are as linked, like those in a ledger. */
	if (info->session)
		info->module =
			dwfl_report_elf(info->session, path, path, fd, 0, true);
	if (!info->module) {
		close(fd);
		debuginfo_close(info);
		return NULL;
	}
	dwfl_report_end(info->session, NULL, NULL);
	return info;
}

void debuginfo_close(struct debuginfo *info)
{
	if (info)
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

static Dwarf_Die *find_unit(Dwfl_Module *module, uint64_t address,
			    Dwarf_Addr *bias)
{
	Dwarf_Die *unit = dwfl_module_addrdie(module, address, bias);

	if (unit && dwarf_haspc(unit, address - *bias) > 0)
		return unit;
	/* That went by .debug_aranges, which Clang does not write. */
	for (unit = NULL; (unit = dwfl_module_nextcu(module, unit, bias));)
		if (dwarf_haspc(unit, address - *bias) > 0)
			return unit;
	return NULL;
}

/*
 * dwarf_getscopes() misses what is defined inside a scope that does not itself
 * cover the address: lambdas, local classes and some namespaces.
 */
// NOLINTNEXTLINE(misc-no-recursion): bounded by MAX_NESTING.
static bool find_functions(Dwarf_Die *parent, Dwarf_Addr pc, int level,
			   struct nest *nest)
{
	Dwarf_Die die;

	if (level == MAX_NESTING || dwarf_child(parent, &die))
		return false;
	do {
		int tag = dwarf_tag(&die);
		bool found = (tag == DW_TAG_subprogram ||
			      tag == DW_TAG_inlined_subroutine) &&
			     dwarf_haspc(&die, pc) > 0;

		if (found)
			nest->functions[nest->count++] = die;
		if (find_functions(&die, pc, level + 1, nest) || found)
			return true;
	} while (!dwarf_siblingof(&die, &die));
	return false;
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

static const char *find_symbol(Dwfl_Module *module, uint64_t address)
{
	GElf_Off offset;
	GElf_Sym symbol;
	const char *name = dwfl_module_addrinfo(module, address, &offset,
						&symbol, NULL, NULL, NULL);

	/* In a stripped file the nearest symbol is some other function's. */
	return name && offset < symbol.st_size ? name : NULL;
}

void debuginfo_describe(struct debuginfo *info, uint64_t address,
			struct stack *stack)
{
	struct frame *frame = ARRAY_ADD(stack->frames, stack->depth);
	struct nest nest = {};
	const char *symbol;
	Dwarf_Line *line;
	Dwarf_Die *unit;
	Dwarf_Addr bias;

	if (!info)
		return;
	symbol = find_symbol(info->module, address);
	unit = find_unit(info->module, address, &bias);
	if (unit && (line = dwarf_getsrc_die(unit, address - bias))) {
		frame->file =
			source_path(unit, dwarf_linesrc(line, NULL, NULL));
		dwarf_lineno(line, &frame->line);
		dwarf_linecol(line, &frame->column);
	}
	if (!unit || !find_functions(unit, address - bias, 0, &nest)) {
		frame->function = symbol ? readable_name(symbol) : NULL;
		return;
	}
	for (int i = nest.count - 1; i > 0; i--) {
		frame->function = function_name(&nest.functions[i], NULL);
		frame = ARRAY_ADD(stack->frames, stack->depth);
		set_call_site(frame, unit, &nest.functions[i]);
	}
	frame->function = function_name(&nest.functions[0], symbol);
}
