/* SPDX-License-Identifier: MIT */
/* Parses JSON into a tree. */
#ifndef GEMGL_CLI_SUPPORT_JSON_READER_H
#define GEMGL_CLI_SUPPORT_JSON_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum json_type {
	JSON_NULL,
	JSON_BOOL,
	JSON_COUNT, /* A whole number that fits a uint64_t. */
	JSON_NUMBER, /* Any other. Its value is not kept. */
	JSON_STRING,
	JSON_ARRAY,
	JSON_OBJECT,
};

struct json_value {
	enum json_type type;
	const char *key; /* Of a member. */
	size_t length; /* Of an array or an object, and otherwise 0. */
	union {
		bool is_true;
		uint64_t count;
		char *text;
		struct json_value *items;
	};
};

/*
 * Strings are decoded within @text, which has a 0 after its @size bytes and must
 * outlast the tree. The result is NULL, or a message to free that says what is
 * wrong and where. The tree is to be cleared either way.
 */
char *json_parse(char *text, size_t size, struct json_value *root);
void json_clear(struct json_value *value);

/* A null if it is missing, or @object is none. */
const struct json_value *json_member(const struct json_value *object,
				     const char *key);

#endif
