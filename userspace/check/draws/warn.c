// SPDX-License-Identifier: MIT
#include "check/draws/warn.h"

#include "check/objects/index.h"
#include "check/record/findings.h"
#include "check/stack/stack.h"

struct ledger_finding *draws_warn(const struct warning *warning,
				  const char *format, ...)
{
	const struct observed *subject = warning->subject;
	const struct ledger_object *object =
		subject ? index_find_object(subject->object) : NULL;
	struct occurrence occurrence = {
		.facts.kind = warning->kind,
		.facts.object = NO_OBJECT,
		.facts.stacks[STACK_AT] = warning->at ?: stack_of_call(),
		.variant = warning->topic,
		.command = warning->operation->command,
	};
	struct ledger_finding *finding;
	va_list args;

	if (subject) {
		occurrence.facts.object = subject->kind;
		occurrence.facts.name = subject->name;
		occurrence.facts.size = subject->size;
		occurrence.label = subject->label;
	}
	if (object) {
		occurrence.facts.traits = object->traits;
		occurrence.facts.stacks[STACK_CREATED] = object->created;
		occurrence.facts.stacks[STACK_ALLOCATED] = object->allocated;
	}
	occurrence.facts.stacks[STACK_UNDEFINED] = warning->undefined_at;
	if (occurrence.facts.stacks[STACK_ALLOCATED] == warning->undefined_at)
		occurrence.facts.stacks[STACK_ALLOCATED] = 0;
	va_start(args, format);
	finding = findings_add_message(&occurrence, format, args);
	va_end(args);
	return finding;
}
