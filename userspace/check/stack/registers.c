// SPDX-License-Identifier: MIT
#include "check/stack/registers.h"

#include <signal.h>

#include "check/stack/machine.h"
#include "util/macros.h"

#define SWAP(saved, wanted)                        \
	do {                                       \
		uintptr_t other = (saved);         \
                                                   \
		(saved) = (typeof(saved))(wanted); \
		(wanted) = other;                  \
	} while (0)

#if defined(__x86_64__) || defined(__i386__)

#define ERROR_WRITE BIT(1)

enum touch registers_touch(const ucontext_t *context)
{
	return context->uc_mcontext.gregs[REG_ERR] & ERROR_WRITE ? TOUCH_WRITE :
								   TOUCH_READ;
}

#elif defined(__aarch64__)

/* Fields of ESR, the exception syndrome register. */
#define ESR_CLASS(esr) ((esr) >> 26 & 0x3f)
#define ESR_WRITE BIT(6)
#define ESR_CACHE_MAINTENANCE BIT(8) /* Sets ESR_WRITE, but only reads. */

enum {
	CLASS_INSTRUCTION_ABORT = 0x20,
	CLASS_MISALIGNED_CODE = 0x22,
	CLASS_DATA_ABORT = 0x24,
};

/* It is in one of the records that follow the registers. 0 if there is none. */
static uint64_t find_esr(const ucontext_t *context)
{
	const struct _aarch64_ctx *record =
		(const void *)context->uc_mcontext.__reserved;

	while (record->size && record->magic != ESR_MAGIC)
		record = (const void *)((const char *)record + record->size);
	return record->size ? ((const struct esr_context *)record)->esr : 0;
}

enum touch registers_touch(const ucontext_t *context)
{
	uint64_t esr = find_esr(context);

	if (ESR_CLASS(esr) != CLASS_DATA_ABORT)
		return TOUCH_UNKNOWN;
	return esr & ESR_WRITE && !(esr & ESR_CACHE_MAINTENANCE) ? TOUCH_WRITE :
								   TOUCH_READ;
}

#else

enum touch registers_touch(const ucontext_t *context)
{
	return TOUCH_UNKNOWN;
}

#endif

#if defined(__x86_64__)

#define TRAP_PAGE_FAULT 14

bool registers_find_bad_call(const ucontext_t *context, struct position *caller)
{
	const greg_t *registers = context->uc_mcontext.gregs;
	const uintptr_t *top = (const uintptr_t *)registers[REG_RSP];

	if (registers[REG_TRAPNO] != TRAP_PAGE_FAULT ||
	    registers[REG_CR2] != registers[REG_RIP])
		return false;
	*caller = (struct position){ *top, (uintptr_t)(top + 1),
				     registers[REG_RBP] };
	return true;
}

bool registers_swap(ucontext_t *context, struct position *position)
{
	greg_t *registers = context->uc_mcontext.gregs;

	SWAP(registers[REG_RIP], position->code);
	SWAP(registers[REG_RSP], position->stack);
	SWAP(registers[REG_RBP], position->frame);
	return true;
}

#elif defined(__aarch64__)

bool registers_find_bad_call(const ucontext_t *context, struct position *caller)
{
	const mcontext_t *machine = &context->uc_mcontext;
	uint64_t class = ESR_CLASS(find_esr(context));

	/* A later signal still carries the ESR of a fault that was handled. */
	if (class == CLASS_INSTRUCTION_ABORT ?
		    machine->fault_address != machine->pc :
		    class != CLASS_MISALIGNED_CODE || !(machine->pc % 4))
		return false;
	*caller = (struct position){ code_address(machine->regs[DWARF_RA]),
				     machine->sp, machine->regs[DWARF_FP] };
	return true;
}

bool registers_swap(ucontext_t *context, struct position *position)
{
	mcontext_t *machine = &context->uc_mcontext;

	SWAP(machine->pc, position->code);
	SWAP(machine->sp, position->stack);
	SWAP(machine->regs[DWARF_FP], position->frame);
	return true;
}

#else

bool registers_find_bad_call(const ucontext_t *context, struct position *caller)
{
	return false;
}

bool registers_swap(ucontext_t *context, struct position *position)
{
	return false;
}

#endif
