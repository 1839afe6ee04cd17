/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_JUDGE_OWNER_H
#define GEMGL_CLI_JUDGE_OWNER_H

#include "cli/read/reader.h"

/* Picks what a bad delete was likely meant for, now that the run is over. */
void owner_choose(struct reader *reader, const struct bad_name_facts *facts,
		  struct finding *finding);

#endif
