// SPDX-License-Identifier: MIT
#include "check/failure.h"

#include <stdatomic.h>

#include "check/objects/index.h"
#include "check/record/findings.h"
#include "check/stack/stack.h"

/* Counts it at its stack. True if that is the stack to fail. */
static bool count(const struct observed *observed, uint64_t size, bool is_map,
		  uint64_t ordinal)
{
	struct ledger_stack *stack = ledger_at(stack_of_call());
	struct ledger_object *object = index_find_object(observed->object);

	if (!stack)
		return false;
	if (object && !is_map)
		object->allocated = stack->head.ref;
	if (!stack->allocations++) {
		stack->first_ordinal = ordinal;
		stack->first_size = size;
		stack->first_kind = observed->kind;
		stack->first_is_map = is_map;
	}
	return stack->hash == session->fail_stack;
}

bool failure_is_due(const struct observed *observed, uint64_t size, bool is_map)
{
	uint64_t ordinal = ++session->allocations;
	bool due = ordinal == session->fail_ordinal;

	if (session->check && ledger_enter()) {
		due |= count(observed, size, is_map, ordinal);
		ledger_leave();
	}
	if (!due || atomic_exchange(&session->failed, true))
		return false;

	if (ledger_enter()) {
		ledger->injected = (struct injected_failure){
			.name = observed->name,
			.size = size,
			.stack = stack_of_call(),
			.kind = observed->kind,
			.is_map = is_map,
		};
		ledger->flags |= LEDGER_USED_GL | LEDGER_INJECTED;
		ledger_leave();
	}
	return true;
}

void failure_note_refusal(const struct observed *observed, uint64_t size)
{
	findings_add(&(struct occurrence){
		.facts.kind = FINDING_REFUSED,
		.facts.object = observed->kind,
		.facts.name = observed->name,
		.facts.size = size,
		.facts.bytes = size,
		.facts.stacks[STACK_AT] = stack_of_call(),
		.label = observed->label,
	});
}
