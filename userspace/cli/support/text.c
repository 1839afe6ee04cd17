// SPDX-License-Identifier: MIT
#include "cli/support/text.h"

#include <stdbool.h>
#include <string.h>

/* The length of the UTF-8 sequence at @text, or 0 if it is not valid. */
static int decode(const unsigned char *text, uint32_t *code)
{
	static const uint32_t smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	int length;

	*code = text[0];
	if (text[0] < 0x80)
		return 1;
	if (text[0] < 0xc0 || text[0] > 0xf4)
		return 0;

	length = 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);
	*code &= 0x7f >> length;
	for (int i = 1; i < length; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (text[i] & 0x3f);
	}
	if (*code < smallest[length] || *code > 0x10ffff ||
	    (*code >= 0xd800 && *code <= 0xdfff))
		return 0;
	return length;
}

/* C0 and C1, line separators, what reorders text, and what XML cannot hold. */
static bool is_control(uint32_t code)
{
	return code < 0x20 || (code >= 0x7f && code <= 0x9f) ||
	       (code >= 0x2028 && code <= 0x202e) ||
	       (code >= 0x2066 && code <= 0x2069) || code == 0xfffe ||
	       code == 0xffff;
}

static void write_hex(FILE *out, enum text_medium medium,
		      const unsigned char *bytes, int count)
{
	for (int i = 0; i < count; i++)
		fprintf(out, "%sx%02x", medium == TEXT_JSON ? "\\\\" : "\\",
			bytes[i]);
}

void text_write(FILE *out, enum text_medium medium, const char *text)
{
	const unsigned char *at = (const unsigned char *)text;

	while (*at) {
		uint32_t code;
		int length = decode(at, &code);

		if (!length)
			write_hex(out, medium, at, ++length);
		else if (is_control(code) && medium == TEXT_JSON)
			fprintf(out, "\\u%04x", code);
		else if (is_control(code))
			write_hex(out, medium, at, length);
		else if (medium == TEXT_JSON && strchr("\"\\", *at))
			fprintf(out, "\\%c", *at);
		else if (medium == TEXT_HTML && strchr("<>&\"'", *at))
			fprintf(out, "&#%u;", code);
		else
			fwrite(at, 1, length, out);
		at += length;
	}
}

struct short_text text_size(uint64_t bytes)
{
	const char *prefix = "KMGTPE";
	double value = (double)bytes / 1024;
	struct short_text size;

	if (bytes < 1024) {
		snprintf(size.text, sizeof(size.text), "%u byte%s",
			 (unsigned int)bytes, plural(bytes));
		return size;
	}
	for (; value >= 1023.95; prefix++)
		value /= 1024;
	snprintf(size.text, sizeof(size.text), "%.*f %ciB",
		 value != (double)(int)value, value, *prefix);
	return size;
}

struct short_text text_signal(int number)
{
	struct short_text name;

	if (sigabbrev_np(number))
		snprintf(name.text, sizeof(name.text), "SIG%s",
			 sigabbrev_np(number));
	else
		snprintf(name.text, sizeof(name.text), "signal %d", number);
	return name;
}
