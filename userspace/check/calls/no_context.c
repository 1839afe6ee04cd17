// SPDX-License-Identifier: MIT
#include "check/calls/no_context.h"

#include "check/record/findings.h"
#include "check/stack/stack.h"

static _Thread_local ledger_ref released
	__attribute__((tls_model("initial-exec")));

void no_context_add(enum kind kind, const char *command)
{
	findings_add(&(struct occurrence){
		.facts.kind = FINDING_NO_CONTEXT,
		.facts.object = kind,
		.facts.stacks[STACK_AT] = stack_of_call(),
		.facts.stacks[STACK_RELEASED] = released,
		.command = command,
	});
}

void no_context_note_release(void)
{
	released = stack_of_call();
}

void no_context_forget_release(void)
{
	released = 0;
}
