/* SPDX-License-Identifier: MIT */
/* What the user asked to have looked at, and how to judge it. */
#ifndef GEMGL_CLI_DATA_CRITERIA_H
#define GEMGL_CLI_DATA_CRITERIA_H

#include "ledger/session.h"

enum leaks {
	LEAKS_ALL,
	LEAKS_GROWING,
	LEAKS_NONE,
};

struct criteria {
	struct settings settings; /* The part that the checker needs. */
	enum leaks leaks;
	uint32_t
		strict; /* The set of kinds of warning that count as findings. */
	bool is_fully_strict; /* --strict was given for all kinds. */
	bool allows_no_gl;
	/* Reports break the objects down by kind, and name the kinds left out. */
	bool reports_by_kind;
	/* A second delete gets a hint at another kind only if just one fits. */
	bool hints_one_kind;
	bool is_verbose; /* Probes are kept, and the frames inside GL commands. */
	struct suppressions *suppressions;
	const char *source_root; /* NULL to have it guessed. */
};

/* The preset of `gemgl run --check`. */
struct criteria criteria_for_buffers(void);
/* What --objects adds, and so `gemgl check`, for this set of kinds. */
void criteria_add_objects(struct criteria *criteria, uint32_t set);

#endif
