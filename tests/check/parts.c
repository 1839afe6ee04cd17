// SPDX-License-Identifier: MIT
/* The parsers of the command, and the checker's hash table. Prints TAP. */
#include <string.h>

#include "check/record/lookup.h"
#include "cli/support/support.h"
#include "cli/support/text.h"
#include "cli/tools/fdinfo.h"
#include "tap.h"
#include "util/size.h"

static void test_sizes(void)
{
	/* 0 stands for a refusal. */
	static const struct {
		const char *text;
		uint64_t bytes;
	} cases[] = {
		{ "1", 1 },
		{ "4096B", 4096 },
		{ "010k", 10240 },
		{ "2M", 2 << 20 },
		{ "2MB", 2 << 20 },
		{ "256MiB", 256 << 20 },
		{ "1.5g", 3 << 29 },
		{ "0.1K", 102 },
		{ "0.99999999999999999999999999T", (1ull << 40) - 1 },
		{ "18446744073709551615", UINT64_MAX },
		{ "18446744073709551617", 0 },
		{ "16777217T", 0 },
		{ "", 0 },
		{ "0", 0 },
		{ "0.0001K", 0 },
		{ "1.5", 0 },
		{ "1,5g", 0 },
		{ "1.g", 0 },
		{ "-1M", 0 },
		{ "1e3", 0 },
		{ "0x10", 0 },
		{ "M", 0 },
		{ "2iB", 0 },
		{ "2MM", 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		uint64_t bytes = 0;
		bool accepted = size_parse(cases[i].text, &bytes);

		tap_check(accepted == !!cases[i].bytes &&
				  bytes == cases[i].bytes,
			  "size %s", cases[i].text);
	}
	tap_check(!strcmp(text_size(1536).text, "1.5 KiB") &&
			  !strcmp(text_size((1 << 20) - 1).text, "1.0 MiB") &&
			  !strcmp(text_size(UINT64_MAX).text, "16 EiB"),
		  "size as text");
}

static void test_fdinfo(void)
{
	struct client_usage usage;

	tap_check(
		fdinfo_parse("pos:\t0\ndrm-driver:\tgemgl\ndrm-client-id:\t7\n"
			     "gemgl-bytes-new:\t1\ngemgl-handles:\t3\n"
			     "gemgl-bytes:\t100\ngemgl-cached-bytes: 8 KiB",
			     &usage) &&
			usage.id == 7 && usage.handles == 3 &&
			usage.bytes == 100 && usage.cached_bytes == 8192 &&
			!usage.limit_bytes,
		"fdinfo of a client");
	tap_check(!fdinfo_parse("drm-driver:\tgemgl2\ndrm-client-id:\t7\n",
				&usage),
		  "fdinfo of another driver");
	tap_check(!fdinfo_parse("drm-client-name:\tdrm-driver: gemgl\n"
				"drm-client-id:\t7\n",
				&usage),
		  "fdinfo with a key inside a value");
}

static void test_table(void)
{
	static uint32_t model[3000];
	struct lookup table = {};
	uint64_t random = 1;
	bool agrees = true;

	for (uint32_t step = 1; step < 300000; step++) {
		size_t index =
			(random = hash_word(random, 0)) % ARRAY_SIZE(model);
		struct lookup_key key = LOOKUP_KEY(index % 7, index / 7);

		agrees &= lookup_get(&table, key) == model[index];
		model[index] = random >> 63 ? step : 0;
		if (model[index])
			agrees &= lookup_set(&table, key, step);
		else
			lookup_remove(&table, key);
	}
	tap_check(agrees, "table agrees with an array");
	tap_check(table.capacity <= 4096, "table does not grow with churn");
	lookup_clear(&table);
}

int main(void)
{
	test_sizes();
	test_fdinfo();
	test_table();
	return tap_finish();
}
