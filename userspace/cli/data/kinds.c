// SPDX-License-Identifier: MIT
#include "cli/data/kinds.h"

#include <strings.h>

#include "cli/data/describe.h"
#include "cli/support/support.h"

#define FINDING_KIND(id, name, severity, rank, details, same, formatter,  \
		     advice)                                              \
	_Static_assert(sizeof(name) > 1 && sizeof(advice) > sizeof(NULL), \
		       #id " needs a name and advice");
#include "ledger/finding_kinds.def"

#define SAME(role) BIT(STACK_##role)

const struct finding_kind_info finding_kinds[FINDING_KINDS] = {
#define FINDING_KIND(id, name, severity, rank, details, same, formatter,     \
		     advice)                                                 \
	[FINDING_##                                                          \
		id] = { name, SEVERITY_##severity, rank,  DETAILS_##details, \
			same, &(formatter),	   advice },
#include "ledger/finding_kinds.def"
};

const struct stack_role_info stack_roles[] = {
	{ STACK_AT, "at", "at" },
	{ STACK_SHOWN, "shown", "it first shows at" },
	{ STACK_INSIDE, "inside", "inside the command at" },
	{ STACK_RELEASED, "released", "the context was released at" },
	{ STACK_UNDEFINED, "undefined", "undefined since" },
	{ STACK_UNCHANGED, "unchanged", "the bytes were still unchanged at" },
	{ STACK_EARLIER, "earlier", "the earlier command at" },
	{ STACK_ORDERED, "ordered", "the last wait, flush or barrier at" },
	{ STACK_FENCED, "fenced", "its fence made at" },
	{ STACK_UNMAPPED, "unmapped", "unmapped at" },
	{ STACK_DELETED, "deleted", "deleted at" },
	{ STACK_DELETED_EARLIER, "deleted_earlier",
	  "an earlier object of that name deleted at" },
	{ STACK_DELETED_EARLIER_2, "deleted_earlier_2",
	  "and one before that at" },
	{ STACK_DELETED_EARLIER_3, "deleted_earlier_3",
	  "and one before that at" },
	{ STACK_MAPPED, "mapped", "mapped at" },
	{ STACK_CREATED, "created", "created at" },
	{ STACK_ALLOCATED, "allocated", "store allocated at" },
	{ STACK_HELD, "held", "what is held was created at" },
	{ STACK_OWNER, "owner", "likely owner created at" },
	{ STACK_OWNER_CONTEXT, "owner_context", "its context created at" },
	{ STACK_CONTEXT, "context", "the context created at" },
	{ STACK_EARLIER_CONTEXT, "earlier_context",
	  "the earlier command's context created at" },
};

const union details *finding_details(const struct finding *finding,
				     enum details_tag tag)
{
	static const union details zeros;

	return finding_has(finding, tag) ? &finding->details : &zeros;
}

bool finding_is_leak(const struct finding *finding)
{
	return finding_has(finding, DETAILS_LEAK);
}

bool finding_is_amount(const struct finding *finding)
{
	return finding_is_leak(finding) || finding_has(finding, DETAILS_GROWTH);
}

bool finding_is_one_off(const struct finding *finding)
{
	return finding->kind == FINDING_LEAK && !finding->details.leak.growing;
}

bool finding_takes_advice(const struct finding *finding)
{
	return finding->kind != FINDING_CRASH ||
	       finding->details.crash.follows_failure;
}

uint64_t finding_total_bytes(const struct finding *finding)
{
	return finding->bytes +
	       finding_details(finding, DETAILS_LEAK)->leak.holds.bytes;
}

enum stack_role finding_own_role(const struct finding *finding)
{
	const union details *details = finding_details(finding, DETAILS_ACCESS);

	if (finding_is_amount(finding))
		return STACK_CREATED;
	return details->access.how == TOUCH_CANARY ? STACK_MAPPED : STACK_AT;
}

bool finding_kind_named(const char *name, enum finding_kind *kind)
{
	for (*kind = 0; *kind < FINDING_KINDS; ++*kind)
		if (!strcasecmp(name, finding_kinds[*kind].name))
			return true;
	return false;
}

uint32_t finding_kinds_that_warn(void)
{
	uint32_t set = 0;

	for (enum finding_kind kind = 0; kind < FINDING_KINDS; kind++)
		if (finding_kinds[kind].severity != SEVERITY_ERROR)
			set |= BIT(kind);
	return set;
}

enum finding_kind finding_kinds_take_first(uint32_t *set)
{
	enum finding_kind first = __builtin_ctz(*set);

	for (enum finding_kind kind = 0; kind < FINDING_KINDS; kind++)
		if (*set & BIT(kind) &&
		    finding_kinds[kind].rank < finding_kinds[first].rank)
			first = kind;
	*set &= ~BIT(first);
	return first;
}

char *finding_kinds_list(uint32_t set)
{
	struct text_buffer list;
	FILE *out = buffer_open(&list);

	for (const char *before = ""; set; before = ", ")
		fprintf(out, "%s%s", before,
			finding_kinds[finding_kinds_take_first(&set)].name);
	return buffer_close(&list);
}
