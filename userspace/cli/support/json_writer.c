// SPDX-License-Identifier: MIT
#include "cli/support/json_writer.h"

#include <inttypes.h>

#include "cli/support/text.h"

void json_begin_value(struct json *json, const char *key)
{
	if (json->depth)
		fprintf(json->out, "%s\n%*s", json->needs_comma ? "," : "",
			json->depth, "");
	if (key)
		fprintf(json->out, "\"%s\": ", key);
	json->needs_comma = true;
}

void json_begin(struct json *json, const char *key, char bracket)
{
	json_begin_value(json, key);
	fputc(bracket, json->out);
	json->depth++;
	json->needs_comma = false;
}

void json_end(struct json *json, char bracket)
{
	json->depth--;
	if (json->needs_comma)
		fprintf(json->out, "\n%*s", json->depth, "");
	fputc(bracket, json->out);
	json->needs_comma = true;
}

static void put_word(struct json *json, const char *key, const char *word)
{
	json_begin_value(json, key);
	fputs(word, json->out);
}

bool json_begin_if(struct json *json, const char *key, bool applies)
{
	if (applies)
		json_begin(json, key, '{');
	else
		put_word(json, key, "null");
	return applies;
}

void json_bool(struct json *json, const char *key, bool value)
{
	put_word(json, key, value ? "true" : "false");
}

void json_number(struct json *json, const char *key, uint64_t value)
{
	json_begin_value(json, key);
	fprintf(json->out, "%" PRIu64, value);
}

void json_number_if(struct json *json, const char *key, bool known,
		    int64_t value)
{
	json_begin_value(json, key);
	if (known)
		fprintf(json->out, "%" PRId64, value);
	else
		fputs("null", json->out);
}

void json_seconds(struct json *json, const char *key, uint64_t ns)
{
	json_begin_value(json, key);
	fprintf(json->out, "%.6f", (double)ns / 1e9);
}

void json_string(struct json *json, const char *key, const char *text)
{
	put_word(json, key, text ? "\"" : "null");
	if (text) {
		text_write(json->out, TEXT_JSON, text);
		fputc('"', json->out);
	}
}

void json_set(struct json *json, const char *key, const struct text_set *set)
{
	json_begin(json, key, '[');
	for (size_t i = 0; i < set->count; i++)
		json_string(json, NULL, set->items[i]);
	json_end(json, ']');
}
