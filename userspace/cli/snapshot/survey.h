/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_SNAPSHOT_SURVEY_H
#define GEMGL_CLI_SNAPSHOT_SURVEY_H

#include "cli/snapshot/census.h"

/*
 * Takes the census of a checked process and its descendants, or of all that a
 * command checks. The result is NULL, or a message to free that says why not.
 */
char *survey(pid_t pid, struct census *census);

#endif
