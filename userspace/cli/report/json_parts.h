/* SPDX-License-Identifier: MIT */
/* What the JSON of reports and of snapshots shares, and what reading it back takes. */
#ifndef GEMGL_CLI_REPORT_JSON_PARTS_H
#define GEMGL_CLI_REPORT_JSON_PARTS_H

#include "cli/data/kinds.h"
#include "cli/support/json_writer.h"

#define JSON_FORMAT_VERSION 1

void json_stack(struct json *json, const char *key, const struct stack *stack);
void json_kinds(struct json *json, const char *key, uint32_t set);
void json_shape_members(struct json *json, const struct shape *shape);
/* The members "shapes" and "created_in_frames". */
void json_looks(struct json *json, const struct looks *looks, bool has_counts);
void json_spans(struct json *json, const struct span_shares *spans);

/* Native for NULL, or for a name that is not known. */
enum language json_language_named(const char *name);
/* Are its "bytes" a sum over its occurrences, and not the size of the first? */
bool json_finding_has_total(const struct finding *finding);
uint64_t json_finding_bytes(const struct finding *finding);

#endif
