/* SPDX-License-Identifier: MIT */
/* What the checker records about a finding as it happens. */
#ifndef GEMGL_LEDGER_FACTS_H
#define GEMGL_LEDGER_FACTS_H

#include <stdint.h>

#include "util/kinds.h"
#include "util/shape.h"

typedef uint32_t ledger_ref; /* A record's offset in the ledger, or 0. */

enum finding_kind {
#define FINDING_KIND(id, ...) FINDING_##id,
#include "ledger/finding_kinds.def"
	FINDING_KINDS
};

_Static_assert(FINDING_KINDS < 32, "a set of kinds is a uint32_t");

/* In place of a kind of object, for a finding that is about none. */
#define NO_OBJECT KIND_COUNT

/* What happened at one of a finding's stacks. cli/data/kinds.c names them. */
enum stack_role {
	STACK_AT,
	STACK_INSIDE, /* Where a crash was, within the GL command. */
	STACK_RELEASED, /* Left the thread with no context. */
	STACK_UNDEFINED, /* Left the contents that are used undefined. */
	STACK_UNCHANGED, /* The last call before a write through a map. */
	STACK_EARLIER, /* The other side of a race or a missing barrier. */
	STACK_ORDERED, /* The last wait, flush or barrier, which was not enough. */
	STACK_FENCED, /* Made the fence of that wait. */
	STACK_UNMAPPED,
	STACK_DELETED,
	/* Deleted other objects that had the same name. */
	STACK_DELETED_EARLIER,
	STACK_DELETED_EARLIER_2,
	STACK_DELETED_EARLIER_3,
	STACK_MAPPED,
	STACK_CREATED,
	STACK_ALLOCATED,
	STACK_HELD, /* Created what a leaked object holds. */
	STACK_OWNER, /* Created what a bad delete was likely meant for. */
	STACK_OWNER_CONTEXT,
	STACK_CONTEXT, /* Created the contexts of a race's two sides. */
	STACK_EARLIER_CONTEXT,
	STACK_SHOWN, /* Presented or read back what a fill changes. */
	STACK_ROLES,
};

/* What the program did through a map pointer. */
enum touch {
	TOUCH_UNKNOWN,
	TOUCH_READ,
	TOUCH_WRITE,
	TOUCH_CANARY, /* A write, noticed later. */
	TOUCHES,
};

/* An access through a map pointer. */
struct access_facts {
	enum touch how;
	int64_t offset; /* From the start of the store. */
};

#define LEDGER_SUSPECTS 6

/* An object that a bad delete may have been meant for. */
struct suspect {
	uint64_t serial; /* Tells if the record at @object is still its own. */
	ledger_ref object; /* 0 if it had already gone with its scope. */
	ledger_ref created, context; /* Stacks. */
	uint32_t kind;
};

/* A delete or a bind of a name that is not in use. */
struct bad_name_facts {
	uint32_t live_as; /* The other kinds that have that name. */
	struct suspect
		suspects[LEDGER_SUSPECTS]; /* Up to one with no @created. */
};

/* A finding whose check writes the message. */
struct message_facts {
	uint64_t topic; /* Tells apart different mistakes in one call. */
	ledger_ref text;
	uint64_t probes; /* Of a GL error: how many were fetched at once. */
};

/* What tells a person which object it is. */
struct traits {
	struct shape shape;
	uint32_t frame; /* In which it was made, from 1. */
};

struct facts {
	enum finding_kind kind;
	enum kind object; /* Or NO_OBJECT. */
	uint64_t name, size;
	uint64_t bytes; /* What this occurrence adds to the finding's total. */
	struct traits traits;
	ledger_ref stacks[STACK_ROLES];
	/* The kind's row in finding_kinds.def says which, if any. */
	union {
		struct access_facts access;
		struct bad_name_facts bad_name;
		struct message_facts message;
	};
};

#endif
