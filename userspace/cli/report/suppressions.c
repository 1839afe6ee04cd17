// SPDX-License-Identifier: MIT
#include <string.h>

#include "cli/report/write.h"
#include "cli/suppress/suppress.h"

static int alphabetically(const void *left, const void *right)
{
	return strcmp(*(char *const *)left, *(char *const *)right);
}

/* Sorted, so that a file under version control changes only with its findings. */
size_t report_write_suppressions(const struct report *report,
				 const char *earlier, FILE *out)
{
	size_t count = 0, written = 0;
	char **rules = NULL;

	for (size_t i = 0; i <= report->point_count; i++) {
		const struct report *run = i ? report->points[i - 1].rerun :
					       report;

		for (size_t j = 0; j < run->findings.count; j++)
			*ARRAY_ADD(rules, count) =
				suppressions_rule_for(run->findings.items[j]);
		for (size_t j = 0; j < run->warnings.count; j++)
			*ARRAY_ADD(rules, count) =
				suppressions_rule_for(run->warnings.items[j]);
	}
	ARRAY_SORT(rules, count, alphabetically);

	if (earlier)
		fprintf(out, "%s%s", earlier,
			*earlier && earlier[strlen(earlier) - 1] != '\n' ?
				"\n" :
				"");
	else
		fputs("# Known findings, for gemgl's --suppressions. Remove each line once it is fixed.\n",
		      out);
	for (size_t i = 0; i < count; i++) {
		if (i + 1 == count || strcmp(rules[i], rules[i + 1]) != 0) {
			fprintf(out, "%s\n", rules[i]);
			written++;
		}
		free(rules[i]);
	}
	free(rules);
	return written;
}
