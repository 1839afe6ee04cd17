// SPDX-License-Identifier: MIT
#include "check/calls/errors.h"

#include <string.h>

#include "check/calls/call.h"
#include "check/calls/commands.h"
#include "check/record/findings.h"
#include "check/stack/modules.h"
#include "check/stack/stack.h"

/* EGL keeps only the error of the last call, so no call has to be counted. */
static _Thread_local ledger_ref egl_error
	__attribute__((tls_model("initial-exec")));
static unsigned int forks;
static uint32_t (*get_error)(void); /* The wrapper of glGetError(). */

/* The program asked for this one, with --fail-alloc or --fail-each. */
static bool was_injected(const struct observed_error *error, ledger_ref stack)
{
	return error->is_shortage && ledger->flags & LEDGER_INJECTED &&
	       ledger->injected.stack == stack;
}

/* Mesa's text may name the command, an alias of it, or a function of its own. */
static ledger_ref describe(const struct occurrence *occurrence,
			   const struct observed_error *error)
{
	const char *command = occurrence->command, *cause = error->cause;
	size_t length = strlen(command);
	const struct ledger_finding *finding =
		!strncmp(cause, command, length) &&
				strchr("( :", cause[length]) ?
			findings_add_formatted(occurrence, "%s in %s",
					       error->name, cause) :
			findings_add_formatted(occurrence, "%s in %s%s%s",
					       error->name, command,
					       *cause ? ": " : "", cause);

	return finding ? finding->head.ref : 0;
}

void errors_add(const struct observed_error *error)
{
	bool in_call = this_call.frame && !error->is_egl;
	struct occurrence occurrence = {
		.facts.kind = FINDING_GL_ERROR,
		.facts.object = NO_OBJECT,
		.variant = error->code,
		.command = in_call	  ? command_in_progress() :
			   error->command ?:
					    "GL",
	};
	ledger_ref record = 0;

	/* As with glGetError(), a command's first error stands for them all. */
	if (in_call && this_call.error)
		return;
	modules_hide_reporter(error->reporter);
	occurrence.facts.stacks[STACK_AT] = stack_of_call();
	modules_hide_reporter(NULL);
	if (!was_injected(error, occurrence.facts.stacks[STACK_AT]))
		record = describe(&occurrence, error);
	*(error->is_egl ? &egl_error : &this_call.error) = record;
}

/* If an older error was waiting, the program may have fetched that instead. */
static void count_probe(ledger_ref record, uint32_t code)
{
	struct message_facts *facts;

	if (!record || !ledger_enter())
		return;
	facts = &((struct ledger_finding *)ledger_at(record))->facts.message;
	facts->probes += facts->topic == code;
	ledger_leave();
}

static uint32_t fetch_from_gl(void)
{
	ledger_ref raised = this_call.error;
	uint32_t code = get_error();

	count_probe(raised, code);
	return code;
}

void *errors_wrap(const char *name, void *function)
{
	function = command_wrap(name, function);
	if (!function || strcmp(name, "glGetError") != 0)
		return function;
	if (!get_error)
		get_error = function;
	return fetch_from_gl;
}

void errors_fetched_from_egl(uint32_t code)
{
	count_probe(egl_error, code);
	egl_error = 0;
}

/* The callback is the program's code. It may call GL, crash or never return. */
void errors_call_back(void (*run)(const void *data), const void *data)
{
	struct call call = this_call;
	unsigned int forks_before = forks;

	this_call = (struct call){};
	run(data);
	if (forks != forks_before)
		call.error = 0;
	this_call = call;
}

void errors_forget(void)
{
	this_call.error = 0;
	egl_error = 0;
	forks++;
}
