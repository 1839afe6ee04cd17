/* SPDX-License-Identifier: MIT */
/* Writes JSON. With a NULL @key, a value is an element and not a member. */
#ifndef GEMGL_CLI_SUPPORT_JSON_WRITER_H
#define GEMGL_CLI_SUPPORT_JSON_WRITER_H

#include <stdint.h>
#include <stdio.h>

#include "cli/support/text_set.h"

struct json {
	FILE *out;
	int depth;
	bool needs_comma;
};

/* Starts a value that the caller then prints. */
void json_begin_value(struct json *json, const char *key);
/* An object or an array. */
void json_begin(struct json *json, const char *key, char bracket);
void json_end(struct json *json, char bracket);
/* Begins an object if it @applies, and is null otherwise. */
bool json_begin_if(struct json *json, const char *key, bool applies);

void json_bool(struct json *json, const char *key, bool value);
void json_number(struct json *json, const char *key, uint64_t value);
void json_number_if(struct json *json, const char *key, bool known,
		    int64_t value);
void json_seconds(struct json *json, const char *key, uint64_t ns);
/* null for NULL. */
void json_string(struct json *json, const char *key, const char *text);
void json_set(struct json *json, const char *key, const struct text_set *set);

#endif
