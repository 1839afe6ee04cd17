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

void draws_check(const struct operation *operation)
{
	reach_begin();
	for (const struct draw_check *check = checks; check->run; check++)
		if (findings_wanted(check->kind))
			check->run(operation);
	versions_note_operation(operation);
}
