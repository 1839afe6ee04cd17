/* SPDX-License-Identifier: MIT */
/* What a ledger says of a site over the run, and what the run is measured in. */
#ifndef GEMGL_CLI_GROWTH_COURSE_H
#define GEMGL_CLI_GROWTH_COURSE_H

#include "cli/growth/growth.h"
#include "cli/read/reader.h"

/* A load brings in fewer objects than this. */
#define COURSE_LOAD_OBJECTS 128

/* Up to the end of the run. The site's outset is not applied. */
bool course_read(const struct reader *reader, const struct ledger_site *site,
		 enum axis axis, struct series *series);

/* The ticks that count: from the start to the end. */
uint64_t course_start(const struct reader *reader, enum axis axis);
uint64_t course_end(const struct reader *reader, enum axis axis);
uint64_t course_min_ticks(enum axis axis);
/* Time is the measure only from the last swap on, if that is most of the run. */
bool course_is_timed(const struct reader *reader);

/* Otherwise it was stopped or killed, or still runs. */
bool course_ran_out(const struct reader *reader);
/* The site's objects that were never deleted. */
uint64_t course_left(const struct ledger_site *site);
/*
 * A rise in time alone may be a load on a slow machine. It is not if --for
 * stopped the program, or if it @kept more objects than a load has.
 */
bool course_is_load(const struct reader *reader, uint64_t kept,
		    const struct growth *growth);

void course_set_rate(struct finding *finding, enum axis axis,
		     const struct growth *growth);

#endif
