// SPDX-License-Identifier: MIT
#include "cli/support/json_reader.h"

#include <errno.h>
#include <string.h>

#include "cli/support/support.h"

#define MAX_DEPTH 64
#define DIGITS "0123456789"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define REPLACEMENT_CHARACTER 0xfffd

struct parser {
	char *at;
	size_t line;
	/* The arrays and objects that are open, outermost first. */
	struct json_value *open[MAX_DEPTH];
	size_t depth;
};

static void skip_blanks(struct parser *parser)
{
	for (; *parser->at && strchr(" \t\r\n", *parser->at); parser->at++)
		parser->line += *parser->at == '\n';
}

static bool take(struct parser *parser, const char *word)
{
	bool found = !strncmp(parser->at, word, strlen(word));

	parser->at += found ? strlen(word) : 0;
	return found;
}

static bool take_token(struct parser *parser, const char *token)
{
	skip_blanks(parser);
	return take(parser, token);
}

static bool take_digits(struct parser *parser)
{
	size_t count = strspn(parser->at, DIGITS);

	parser->at += count;
	return count;
}

static bool parse_number(struct parser *parser, struct json_value *value)
{
	const char *start = parser->at;
	bool is_count = !take(parser, "-");

	if (!take(parser, "0") && !take_digits(parser))
		return false;
	if (take(parser, ".")) {
		is_count = false;
		if (!take_digits(parser))
			return false;
	}
	if (take(parser, "e") || take(parser, "E")) {
		is_count = false;
		if (!take(parser, "+"))
			take(parser, "-");
		if (!take_digits(parser))
			return false;
	}
	errno = 0;
	value->count = strtoull(start, NULL, 10);
	value->type = is_count && !errno ? JSON_COUNT : JSON_NUMBER;
	return true;
}

/* The value of "\uXXXX" at @text, or -1. */
static long code_unit_at(const char *text)
{
	char digits[5] = {};

	if (strncmp(text, "\\u", 2) != 0 ||
	    strspn(text + 2, DIGITS "abcdefABCDEF") < 4)
		return -1;
	return strtol(memcpy(digits, text + 2, 4), NULL, 16);
}

static char *put_utf8(char *to, long code)
{
	static const unsigned char leads[] = { 0, 0xc0, 0xe0, 0xf0 };
	int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	*to++ = (char)(leads[more] | code >> 6 * more);
	while (more--)
		*to++ = (char)(0x80 | (code >> 6 * more & 0x3f));
	return to;
}

/* Gives the end of what it wrote, which is shorter than the escape; or NULL. */
static char *parse_escape(struct parser *parser, char *to)
{
	static const char letters[] = "\"\\/bfnrt",
			  meanings[] = "\"\\/\b\f\n\r\t";
	const char *letter = parser->at[1] ? strchr(letters, parser->at[1]) :
					     NULL;
	long code = code_unit_at(parser->at), low;

	if (letter) {
		parser->at += 2;
		return put_utf8(to, meanings[letter - letters]);
	}
	if (code < 0)
		return NULL;
	parser->at += strlen("\\uXXXX");
	low = code_unit_at(parser->at);
	if (code >= 0xd800 && code < 0xdc00 && low >= 0xdc00 && low < 0xe000) {
		parser->at += strlen("\\uXXXX");
		code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
	}
	if (!code || (code >= 0xd800 && code < 0xe000))
		code = REPLACEMENT_CHARACTER;
	return put_utf8(to, code);
}

static char *parse_string(struct parser *parser)
{
	char *text, *to;

	if (!take_token(parser, "\""))
		return NULL;
	for (text = to = parser->at; *parser->at != '"';) {
		if ((unsigned char)*parser->at < ' ')
			return NULL;
		if (*parser->at != '\\')
			*to++ = *parser->at++;
		else if (!(to = parse_escape(parser, to)))
			return NULL;
	}
	parser->at++;
	*to = 0;
	return text;
}

/* An array or an object is only opened. */
static bool parse_value(struct parser *parser, struct json_value *value)
{
	skip_blanks(parser);
	if (*parser->at == '[' || *parser->at == '{') {
		if (parser->depth == MAX_DEPTH)
			return false;
		value->type = *parser->at++ == '[' ? JSON_ARRAY : JSON_OBJECT;
		value->items = NULL;
		parser->open[parser->depth++] = value;
		return true;
	}
	if (*parser->at == '"') {
		value->type = JSON_STRING;
		value->text = parse_string(parser);
		return value->text;
	}
	value->is_true = take(parser, "true");
	if (value->is_true || take(parser, "false")) {
		value->type = JSON_BOOL;
		return true;
	}
	return take(parser, "null") || parse_number(parser, value);
}

/* The next item of the innermost open array or object, or its end. */
static bool parse_item(struct parser *parser)
{
	struct json_value *outer = parser->open[parser->depth - 1], *item;

	if (take_token(parser, outer->type == JSON_ARRAY ? "]" : "}")) {
		parser->depth--;
		return true;
	}
	if (outer->length && !take(parser, ","))
		return false;
	item = ARRAY_ADD(outer->items, outer->length);
	if (outer->type == JSON_OBJECT &&
	    !((item->key = parse_string(parser)) && take_token(parser, ":")))
		return false;
	return parse_value(parser, item);
}

char *json_parse(char *text, size_t size, struct json_value *root)
{
	struct parser parser = { .line = 1 };
	bool is_good;

	*root = (struct json_value){};
	parser.at = text;
	take(&parser, BYTE_ORDER_MARK);
	is_good = parse_value(&parser, root);
	while (is_good && parser.depth)
		is_good = parse_item(&parser);
	if (is_good)
		skip_blanks(&parser);
	if (parser.at != text + size)
		return xasprintf("line %zu is not valid JSON", parser.line);
	if (!is_good)
		return xstrdup(size ? "its JSON is cut short" : "it is empty");
	return NULL;
}

// NOLINTNEXTLINE(misc-no-recursion): it goes MAX_DEPTH deep at most.
void json_clear(struct json_value *value)
{
	for (size_t i = 0; i < value->length; i++)
		json_clear(&value->items[i]);
	if (value->length)
		free(value->items);
	*value = (struct json_value){};
}

const struct json_value *json_member(const struct json_value *object,
				     const char *key)
{
	static const struct json_value null;

	for (size_t i = 0; object->type == JSON_OBJECT && i < object->length;
	     i++)
		if (!strcmp(object->items[i].key, key))
			return &object->items[i];
	return &null;
}
