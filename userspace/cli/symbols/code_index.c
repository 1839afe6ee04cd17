// SPDX-License-Identifier: MIT
#include "cli/symbols/code_index.h"

#include <dwarf.h>
#include <search.h>

#include "cli/support/support.h"
#include "cli/symbols/ranges.h"

#define NO_FUNCTION SIZE_MAX

struct symbol {
	uint64_t start, size;
	int number, binding;
};

struct function {
	Dwarf_Die die;
	size_t parent; /* The nearest function above it in the unit's tree. */
};

struct unit {
	Dwarf_Die *die;
	struct function *functions;
	size_t function_count;
	struct ranges ranges; /* To indices of @functions. */
};

struct code_index {
	Dwfl_Module *module;
	bool has_symbols, has_unit_list;
	struct ranges symbols; /* To their numbers in the symbol table. */
	Dwarf_Die **unit_list;
	size_t unit_count;
	struct ranges unit_ranges; /* To indices of @unit_list. */
	void *units; /* A tree of those whose functions have been read. */
};

struct code_index *code_index_create(Dwfl_Module *module)
{
	struct code_index *index = xzalloc(sizeof(*index));

	index->module = module;
	return index;
}

static void free_unit(void *item)
{
	struct unit *unit = item;

	ranges_clear(&unit->ranges);
	free(unit->functions);
	free(unit);
}

void code_index_destroy(struct code_index *index)
{
	if (!index)
		return;
	tdestroy(index->units, free_unit);
	ranges_clear(&index->symbols);
	ranges_clear(&index->unit_ranges);
	free(index->unit_list);
	free(index);
}

/* Of several names for one address, prefers what dwfl_module_addrinfo() does. */
static int compare_symbols(const void *left, const void *right)
{
	const struct symbol *a = left, *b = right;
	int order = COMPARE(a->binding == STB_LOCAL, b->binding == STB_LOCAL);

	if (!order)
		order = COMPARE(b->start, a->start);
	if (!order)
		order = COMPARE(b->binding == STB_GLOBAL,
				a->binding == STB_GLOBAL);
	if (!order)
		order = COMPARE(a->size, b->size);
	return order ? order : COMPARE(a->number, b->number);
}

static void read_symbols(struct code_index *index)
{
	int total = dwfl_module_getsymtab(index->module);
	struct symbol *symbols = NULL;
	size_t count = 0;

	for (int i = 0; i < total; i++) {
		GElf_Addr start;
		GElf_Sym symbol;
		const char *name = dwfl_module_getsym_info(
			index->module, i, &symbol, &start, NULL, NULL, NULL);

		if (name && *name && symbol.st_shndx != SHN_UNDEF &&
		    GELF_ST_TYPE(symbol.st_info) != STT_TLS)
			*ARRAY_ADD(symbols, count) =
				(struct symbol){ start, symbol.st_size, i,
						 GELF_ST_BIND(symbol.st_info) };
	}
	ARRAY_SORT(symbols, count, compare_symbols);
	for (size_t i = 0; i < count; i++)
		ranges_add(&index->symbols, symbols[i].start,
			   symbols[i].start + symbols[i].size,
			   symbols[i].number);
	free(symbols);
	index->has_symbols = true;
}

static const char *find_symbol(struct code_index *index, uint64_t address)
{
	GElf_Addr start;
	GElf_Sym symbol;
	size_t number;

	if (!index->has_symbols)
		read_symbols(index);
	if (!ranges_find(&index->symbols, address, &number))
		return NULL;
	return dwfl_module_getsym_info(index->module, (int)number, &symbol,
				       &start, NULL, NULL, NULL);
}

static void add_ranges_of(struct ranges *ranges, Dwarf_Die *die, size_t value)
{
	Dwarf_Addr base, start, end;
	ptrdiff_t at = 0;

	while ((at = dwarf_ranges(die, at, &base, &start, &end)) > 0)
		/* A linker leaves the code that it dropped at address 0. */
		if (start)
			ranges_add(ranges, start, end, value);
}

static void read_unit_list(struct code_index *index)
{
	Dwarf_Die *unit = NULL;
	Dwarf_Addr bias;

	while ((unit = dwfl_module_nextcu(index->module, unit, &bias))) {
		add_ranges_of(&index->unit_ranges, unit, index->unit_count);
		// NOLINTNEXTLINE(bugprone-sizeof-expression): an array of pointers.
		*ARRAY_ADD(index->unit_list, index->unit_count) = unit;
	}
	index->has_unit_list = true;
}

static Dwarf_Die *find_unit(struct code_index *index, Dwarf_Addr pc)
{
	size_t found;

	/* dwfl_module_addrdie() needs .debug_aranges, which Clang does not write. */
	if (!index->has_unit_list)
		read_unit_list(index);
	if (!ranges_find(&index->unit_ranges, pc, &found))
		return NULL;
	return index->unit_list[found];
}

/*
 * Looks into every scope, because a lambda or a local class is defined inside a
 * function that does not cover its code. dwarf_getscopes() misses those. The
 * ranges of a function are added after those inlined into it, which thus win.
 */
// NOLINTNEXTLINE(misc-no-recursion): bounded by MAX_NESTING.
static void read_functions(struct unit *unit, Dwarf_Die *scope, size_t parent,
			   int level)
{
	Dwarf_Die die;

	if (level == MAX_NESTING || dwarf_child(scope, &die))
		return;
	do {
		int tag = dwarf_tag(&die);
		size_t own = unit->function_count;

		if ((tag != DW_TAG_subprogram &&
		     tag != DW_TAG_inlined_subroutine) ||
		    !(dwarf_hasattr(&die, DW_AT_low_pc) ||
		      dwarf_hasattr(&die, DW_AT_ranges))) {
			read_functions(unit, &die, parent, level + 1);
			continue;
		}
		*ARRAY_ADD(unit->functions, unit->function_count) =
			(struct function){ die, parent };
		read_functions(unit, &die, own, level + 1);
		add_ranges_of(&unit->ranges, &die, own);
	} while (!dwarf_siblingof(&die, &die));
}

static int compare_units(const void *left, const void *right)
{
	const struct unit *a = left, *b = right;

	return COMPARE((uintptr_t)a->die, (uintptr_t)b->die);
}

static void find_functions(struct code_index *index,
			   struct code_location *location)
{
	struct unit wanted = { .die = location->unit };
	struct unit *unit = tree_find(&index->units, &wanted, compare_units);
	size_t at = NO_FUNCTION;

	if (!unit) {
		unit = tree_add(&index->units, &wanted, sizeof(wanted),
				compare_units);
		read_functions(unit, unit->die, NO_FUNCTION, 0);
	}
	ranges_find(&unit->ranges, location->pc, &at);
	while (at != NO_FUNCTION) {
		struct function *function = &unit->functions[at];

		location->functions[location->function_count++] = function->die;
		at = dwarf_tag(&function->die) == DW_TAG_inlined_subroutine ?
			     function->parent :
			     NO_FUNCTION;
	}
}

void code_index_find(struct code_index *index, uint64_t address,
		     struct code_location *location)
{
	Dwarf_Addr bias;

	*location =
		(struct code_location){ .symbol = find_symbol(index, address) };
	if (!dwfl_module_getdwarf(index->module, &bias))
		return;
	location->pc = address - bias;
	location->unit = find_unit(index, location->pc);
	if (location->unit)
		find_functions(index, location);
}
