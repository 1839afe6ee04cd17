/* SPDX-License-Identifier: MIT */
/* The words that all the reports share. The caller frees and escapes them. */
#ifndef GEMGL_CLI_REPORT_WORDING_H
#define GEMGL_CLI_REPORT_WORDING_H

#include "cli/data/describe.h"
#include "cli/data/report.h"

char *wording_message(const struct finding *finding);
/* How much a leak or growth is, and its labels. */
char *wording_amount(const struct finding *finding);
/* For a finding of this kind about any of these @objects. */
char *wording_advice(enum finding_kind kind, uint32_t objects);
/* "textures, samplers and syncs". */
char *wording_kinds(uint32_t set);
/* What the check left out, or NULL. */
char *wording_not_checked(const struct report *report);
/* "viewer[12] --scene 'big city'", for one of a finding's processes. */
char *wording_process(const struct report *report, const char *name);

/* These are not to be freed. */
const char *wording_caption(const struct finding *finding,
			    const struct stack_role_info *stack);
/* What became of the leaks that were made once: "left to the exit". */
const char *wording_fate(const struct finding_list *findings);
/* "buffers" if the check was of one kind, otherwise "objects". */
const char *wording_subject(const struct report *report, uint64_t count);

/* What --poison-each compared and left out, or NULL without it. */
char *wording_comparison(const struct report *report);

#endif
