// SPDX-License-Identifier: MIT
#include "util/size.h"

#include <string.h>

#define DIGITS "0123456789"

/* The power of two that a unit stands for, or -1. */
static int unit_shift(const char *unit)
{
	static const char prefixes[] = "KkMmGgTt";
	const char *prefix = *unit ? strchr(prefixes, *unit) : NULL;
	int shift = 0;

	if (prefix) {
		shift = 10 * (1 + (int)(prefix - prefixes) / 2);
		unit++;
		if (*unit == 'i' || *unit == 'I')
			unit++;
	}
	if (*unit == 'B' || *unit == 'b')
		unit++;
	return *unit ? -1 : shift;
}

bool size_parse(const char *text, uint64_t *bytes)
{
	size_t whole_digits = strspn(text, DIGITS);
	const char *fraction = text + whole_digits;
	size_t fraction_digits = 0;
	uint64_t whole = 0, part = 0;
	int shift;

	if (!whole_digits)
		return false;
	if (*fraction == '.') {
		fraction_digits = strspn(++fraction, DIGITS);
		if (!fraction_digits)
			return false;
	}
	shift = unit_shift(fraction + fraction_digits);
	if (shift < 0 || (fraction_digits && !shift))
		return false;

	for (size_t i = 0; i < whole_digits; i++)
		if (__builtin_mul_overflow(whole, 10, &whole) ||
		    __builtin_add_overflow(whole, text[i] - '0', &whole))
			return false;
	if (whole > UINT64_MAX >> shift)
		return false;

	/* From the last digit up, which is exact for any number of them. */
	while (fraction_digits--) {
		uint64_t digit = fraction[fraction_digits] - '0';

		part = (part + (digit << shift)) / 10;
	}
	if (!whole && !part)
		return false;

	*bytes = (whole << shift) + part;
	return true;
}
