// SPDX-License-Identifier: MIT
#include "cli/data/details.h"

#include "cli/support/support.h"

uint64_t details_key(enum details_tag tag, const union details *details)
{
	switch (tag) {
	case DETAILS_CRASH:
		return (uint64_t)details->crash.signal << 1 |
		       details->crash.follows_failure;
	case DETAILS_ACCESS:
		return details->access.how;
	case DETAILS_GROWTH:
		return details->growth.axis;
	case DETAILS_MESSAGE:
		return details->message.topic;
	case DETAILS_NONE:
	case DETAILS_BAD_NAME:
	case DETAILS_REFUSAL:
	case DETAILS_LEAK:
	case DETAILS_BUDGET:
		break;
	}
	return 0;
}

static void merge_bad_name(struct bad_name_details *into,
			   const struct bad_name_details *from)
{
	into->live_as |= from->live_as;
	into->meant_kinds |= from->meant_kinds;
	if (into->owner == OWNER_UNKNOWN) {
		into->owner = from->owner;
		into->owner_leaked = from->owner_leaked;
	}
}

static void merge_leak(struct leak_details *into,
		       const struct leak_details *from)
{
	text_set_merge(&into->holders, &from->holders);
	into->holds.objects += from->holds.objects;
	into->holds.bytes += from->holds.bytes;
	into->held_kinds |= from->held_kinds;
	into->left_to_exit |= from->left_to_exit;
	into->left_to_scope |= from->left_to_scope;
	into->growing |= from->growing;
}

void details_merge(enum details_tag tag, union details *into,
		   const union details *from)
{
	switch (tag) {
	case DETAILS_BAD_NAME:
		merge_bad_name(&into->bad_name, &from->bad_name);
		break;
	case DETAILS_LEAK:
		merge_leak(&into->leak, &from->leak);
		break;
	case DETAILS_GROWTH:
		into->growth.objects_rate += from->growth.objects_rate;
		into->growth.bytes_rate += from->growth.bytes_rate;
		break;
	case DETAILS_BUDGET:
		if (from->budget.peak > into->budget.peak) {
			details_clear(tag, into);
			*into = details_copy(tag, from);
		}
		break;
	case DETAILS_NONE:
	case DETAILS_CRASH:
	case DETAILS_ACCESS:
	case DETAILS_REFUSAL:
	case DETAILS_MESSAGE:
		break;
	}
}

union details details_copy(enum details_tag tag, const union details *details)
{
	union details copy = *details;

	if (tag == DETAILS_LEAK)
		copy.leak.holders = text_set_copy(&details->leak.holders);
	else if (tag == DETAILS_MESSAGE)
		copy.message.text = xstrdup(details->message.text);
	else if (tag == DETAILS_CRASH && details->crash.transfer)
		copy.crash.transfer = xstrdup(details->crash.transfer);
	else if (tag == DETAILS_BUDGET)
		copy.budget.sites = peak_sites_copy(details->budget.sites,
						    details->budget.site_count);
	return copy;
}

void details_clear(enum details_tag tag, union details *details)
{
	if (tag == DETAILS_LEAK)
		text_set_clear(&details->leak.holders);
	else if (tag == DETAILS_MESSAGE)
		free(details->message.text);
	else if (tag == DETAILS_CRASH)
		free(details->crash.transfer);
	else if (tag == DETAILS_BUDGET)
		peak_sites_free(details->budget.sites,
				details->budget.site_count);
}
