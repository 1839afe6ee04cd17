// SPDX-License-Identifier: MIT
#include "check/poison/origins.h"

#include "check/objects/index.h"
#include "check/record/ledger.h"
#include "check/record/tally.h"
#include "check/stack/stack.h"

enum fill origins_add(const struct observed *object, const char *command)
{
	const struct ledger_stack *stack = ledger_at(stack_of_call());
	const struct poisoning *poisoning = &session->poisoning;
	const struct ledger_object *known = index_find_object(object->object);
	struct ledger_origin *origin;

	if (!stack)
		return FILL_NONE;
	origin = tally_get(RECORD_ORIGIN, sizeof(*origin), stack->hash, NULL)
			 .record;
	if (origin && !origin->count++) {
		origin->name = object->name;
		origin->kind = object->kind;
		origin->stack = stack->head.ref;
		origin->allocated = known ? known->allocated : 0;
		origin->label = ledger_add_text(object->label);
		origin->command = ledger_add_text(command);
	}
	if (stack->hash < poisoning->first_stack ||
	    stack->hash > poisoning->last_stack || poisoning->fill >= FILLS)
		return FILL_NONE;
	return poisoning->fill;
}
