/* SPDX-License-Identifier: MIT */
/* What only some kinds of finding have. */
#ifndef GEMGL_CLI_DATA_DETAILS_H
#define GEMGL_CLI_DATA_DETAILS_H

#include "cli/data/peak_sites.h"
#include "cli/support/text_set.h"
#include "ledger/format.h"

struct crash_details {
	int signal;
	bool follows_failure; /* Only then is it a finding. */
	char *transfer; /* What the command was moving, or NULL. */
};

/* Where the object is that a bad delete was likely meant for. */
enum owner {
	OWNER_UNKNOWN,
	OWNER_OTHER_KIND,
	OWNER_ELSEWHERE, /* In another share group or context. */
	OWNER_GONE, /* In one that has ended. */
};

struct bad_name_details {
	uint32_t live_as; /* The other kinds that have the name. */
	uint32_t meant_kinds; /* Those of them that are worth a hint. */
	enum owner owner;
	bool owner_leaked;
};

struct leak_details {
	struct text_set holders; /* Of a deleted object. */
	struct usage holds; /* Deleted objects that it keeps alive. */
	uint32_t held_kinds;
	bool left_to_exit,
		left_to_scope; /* What freed some of them in the end. */
	bool growing; /* Otherwise its objects were made once. */
};

struct growth_details {
	enum axis axis;
	double objects_rate, bytes_rate; /* In a frame, or a second. */
	bool leaked;
	bool is_of_kind; /* Of many lines. The stack is that of the largest. */
};

struct message_details {
	uint64_t topic;
	char *text;
	const struct difference *difference; /* The report's, or NULL. */
};

/* Of the process with the highest peak, if several went over. */
struct budget_details {
	uint64_t limit, peak;
	struct peak_site *sites; /* The largest first. */
	size_t site_count;
	bool may_rise; /* The process was still running. */
};

enum details_tag {
	DETAILS_NONE,
	DETAILS_CRASH,
	DETAILS_ACCESS,
	DETAILS_BAD_NAME,
	DETAILS_REFUSAL, /* Nothing but the finding's total of bytes. */
	DETAILS_LEAK,
	DETAILS_GROWTH,
	DETAILS_MESSAGE,
	DETAILS_BUDGET,
};

/* The largest member is first, so that an initializer zeroes them all. */
union details {
	struct leak_details leak;
	struct crash_details crash;
	struct access_facts access;
	struct bad_name_details bad_name;
	struct growth_details growth;
	struct message_details message;
	struct budget_details budget;
};

_Static_assert(sizeof(union details) == sizeof(struct leak_details),
	       "the largest member must be first");

/* Findings whose keys differ are not repeats of each other. */
uint64_t details_key(enum details_tag tag, const union details *details);
void details_merge(enum details_tag tag, union details *into,
		   const union details *from);
/* A copy to clear, which owns its texts. */
union details details_copy(enum details_tag tag, const union details *details);
void details_clear(enum details_tag tag, union details *details);

#endif
