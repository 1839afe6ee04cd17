// SPDX-License-Identifier: MIT
#include "check/draws/draws.h"

#include "check/draws/reach.h"
#include "check/objects/versions.h"
#include "check/record/findings.h"

static const struct draw_check {
	enum finding_kind kind;
	void (*run)(const struct operation *operation);
} checks[] = {
#define DRAW_CHECK(id, file, ...) { FINDING_##id, check_##file },
#include "ledger/finding_kinds.def"
	{},
};

bool draws_are_checked(void)
{
	for (const struct draw_check *check = checks; check->run; check++)
		if (findings_wanted(check->kind))
			return true;
	return false;
}

static void note_omissions(unsigned int omissions)
{
	if (omissions & OMITS_LIST)
		findings_note(
			"the draws and transfers in display lists were not checked when the lists were called");
	if (omissions & OMITS_PROGRAM)
		findings_note(
			"GL does not list what an ARB program reads, so draws with one were checked only in part");
	if (omissions & OMITS_ANYTHING)
		findings_note(
			"memory ran out, so some draws or transfers were checked only in part");
}

void draws_check(const struct operation *operation)
{
	if (operation->omissions)
		note_omissions(operation->omissions);
	reach_begin();
	for (const struct draw_check *check = checks; check->run; check++)
		if (findings_wanted(check->kind))
			check->run(operation);
	versions_note_operation(operation);
}
