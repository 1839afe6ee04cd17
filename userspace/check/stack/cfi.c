// SPDX-License-Identifier: MIT
/*
 * An interpreter for DWARF's call frame instructions. It knows those that
 * compilers write for ordinary functions, and gives CFI_UNKNOWN for the rest.
 * A function's instructions are in its FDE, and those that it shares with other
 * functions in a CIE.
 */
#include "check/stack/cfi.h"

#include "check/stack/machine.h"

#ifdef DWARF_FP

#include <dwarf.h>
#include <string.h>

#include "util/macros.h"

#define HIGH_BITS 0xc0
/* A register is saved at an offset from the CFA, or else is one of these. */
#define ELSEWHERE INT64_MAX /* In another register, which is not followed. */
#define UNDEFINED INT64_MIN /* Nowhere, as the outermost return address. */

/* libgcc exports this, and has no header for it. */
struct fde_bases {
	void *text, *data, *function;
};
const void *_Unwind_Find_FDE(void *address, struct fde_bases *bases);

/* Where the caller's registers are, at one address of a function. */
struct row {
	uint64_t cfa_register;
	int64_t cfa_offset, fp, ra;
};

struct machine {
	const uint8_t *at, *end;
	uintptr_t location;
	int64_t code_alignment, data_alignment;
	struct row row, initial, remembered[4];
	size_t depth;
};

static uint32_t read_fixed(struct machine *machine, size_t size)
{
	uint32_t value = 0;

	memcpy(&value, machine->at, size);
	machine->at += size;
	return value;
}

static int64_t read_leb128(struct machine *machine, bool is_signed)
{
	uint64_t value = 0;
	unsigned int shift = 0;
	uint8_t byte;

	do {
		byte = *machine->at++;
		value |= (uint64_t)(byte & 0x7f) << shift;
		shift += 7;
	} while (byte & 0x80 && shift < 63);
	if (is_signed && byte & 0x40)
		value |= UINT64_MAX << shift;
	return (int64_t)value;
}

static int64_t read_unsigned(struct machine *machine)
{
	return read_leb128(machine, false);
}

static void skip_block(struct machine *machine)
{
	int64_t length = read_unsigned(machine);

	machine->at += length;
}

static void set_register(struct machine *machine, int64_t number, int64_t place)
{
	if (number == DWARF_FP)
		machine->row.fp = place;
	else if (number == DWARF_RA)
		machine->row.ra = place;
	else if (number == DWARF_SP)
		machine->row.cfa_register = ELSEWHERE;
}

static bool execute(struct machine *machine)
{
	uint8_t byte = *machine->at++, operand = byte & ~HIGH_BITS;
	struct row *row = &machine->row;
	int64_t number;

	switch (byte & HIGH_BITS ? byte & HIGH_BITS : byte) {
	case DW_CFA_nop:
	case DW_CFA_AARCH64_negate_ra_state: /* Any signature is dropped. */
		return true;
	case DW_CFA_GNU_args_size:
		read_unsigned(machine);
		return true;
	case DW_CFA_advance_loc:
		machine->location += operand * machine->code_alignment;
		return true;
	case DW_CFA_advance_loc1:
	case DW_CFA_advance_loc2:
	case DW_CFA_advance_loc4:
		machine->location +=
			read_fixed(machine,
				   1u << (byte - DW_CFA_advance_loc1)) *
			machine->code_alignment;
		return true;
	case DW_CFA_offset:
	case DW_CFA_offset_extended:
		number = byte & HIGH_BITS ? operand : read_unsigned(machine);
		set_register(machine, number,
			     read_unsigned(machine) * machine->data_alignment);
		return true;
	case DW_CFA_restore:
	case DW_CFA_restore_extended:
		number = byte & HIGH_BITS ? operand : read_unsigned(machine);
		set_register(machine, number,
			     number == DWARF_RA ? machine->initial.ra :
						  machine->initial.fp);
		return true;
	case DW_CFA_undefined:
		set_register(machine, read_unsigned(machine), UNDEFINED);
		return true;
	case DW_CFA_register:
		number = read_unsigned(machine);
		read_unsigned(machine);
		set_register(machine, number, ELSEWHERE);
		return true;
	case DW_CFA_def_cfa:
		row->cfa_register = read_unsigned(machine);
		row->cfa_offset = read_unsigned(machine);
		return true;
	case DW_CFA_def_cfa_register:
		row->cfa_register = read_unsigned(machine);
		return true;
	case DW_CFA_def_cfa_offset:
		row->cfa_offset = read_unsigned(machine);
		return true;
	case DW_CFA_remember_state:
		if (machine->depth == ARRAY_SIZE(machine->remembered))
			return false;
		machine->remembered[machine->depth++] = *row;
		return true;
	case DW_CFA_restore_state:
		if (!machine->depth)
			return false;
		*row = machine->remembered[--machine->depth];
		return true;
	default:
		return false;
	}
}

static bool run_to(struct machine *machine, uintptr_t address)
{
	while (machine->at < machine->end && machine->location <= address)
		if (!execute(machine))
			return false;
	return true;
}

/* Starts to read a CIE or an FDE. For an FDE, returns the distance to its CIE. */
static uint32_t open_entry(struct machine *machine, const uint8_t *entry)
{
	uint32_t length;

	machine->at = entry;
	length = read_fixed(machine, sizeof(length));
	machine->end = machine->at + length;
	return read_fixed(machine, sizeof(uint32_t));
}

/* Refuses a signal's trampoline, whose augmentation is "zRS" and not "...R". */
static bool run_cie(struct machine *machine, const uint8_t *cie)
{
	const char *augmentation;

	open_entry(machine, cie);
	augmentation = (const char *)++machine->at;
	machine->at += strlen(augmentation) + 1;
	if (*augmentation != 'z' || machine->at[-2] != 'R')
		return false;
	machine->code_alignment = read_unsigned(machine);
	machine->data_alignment = read_leb128(machine, true);
	if (read_unsigned(machine) != DWARF_RA)
		return false;
	skip_block(machine);
	if (machine->at[-1] != (DW_EH_PE_pcrel | DW_EH_PE_sdata4) ||
	    !run_to(machine, UINTPTR_MAX))
		return false;
	machine->initial = machine->row;
	return true;
}

static bool find_row(struct machine *machine, uintptr_t address)
{
	struct fde_bases bases;
	const uint8_t *fde = _Unwind_Find_FDE((void *)address, &bases);

	if (!fde || !run_cie(machine,
			     fde + sizeof(uint32_t) - open_entry(machine, fde)))
		return false;
	open_entry(machine, fde);
	machine->at += 2 * sizeof(int32_t); /* The function's range. */
	skip_block(machine);
	machine->location = (uintptr_t)bases.function;
	return run_to(machine, address);
}

bool cfi_covers(uintptr_t address)
{
	struct fde_bases bases;

	return _Unwind_Find_FDE((void *)address, &bases);
}

struct cfi_step cfi_step_at(uintptr_t address)
{
	struct machine machine = {};
	const struct row *row = &machine.row;
	struct cfi_step step = { .base = CFI_UNKNOWN };

	if (!find_row(&machine, address))
		return step;
	step.cfa_offset = (int32_t)row->cfa_offset;
	step.ra_offset = (int32_t)row->ra;
	step.fp_offset = (int32_t)row->fp;
	if (row->ra == UNDEFINED)
		step.base = CFI_OUTERMOST;
	else if (!row->ra || step.ra_offset != row->ra ||
		 step.cfa_offset != row->cfa_offset ||
		 step.fp_offset != row->fp)
		step.base = CFI_UNKNOWN;
	else if (row->cfa_register == DWARF_SP)
		step.base = CFI_SP;
	else if (row->cfa_register == DWARF_FP)
		step.base = CFI_FP;
	return step;
}

#endif
