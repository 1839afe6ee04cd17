// SPDX-License-Identifier: MIT
#include "cli/run/span_verdict.h"

#include <gemgl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cli/judge/judge.h"
#include "cli/report/write.h"

static struct gemgl_span_verdict add_up(const struct report *report)
{
	struct gemgl_span_verdict verdict = {
		.findings = report->findings.count,
		.warnings = report->warnings.count,
	};

	for (size_t i = 0; i < report->findings.count; i++) {
		const struct finding *finding = report->findings.items[i];

		if (finding_is_leak(finding)) {
			verdict.leaked_objects += finding->count;
			verdict.leaked_bytes += finding_total_bytes(finding);
		} else {
			verdict.misuses++;
		}
	}
	return verdict;
}

static int write_answer(const struct report *report)
{
	const struct gemgl_span_verdict verdict = add_up(report);
	int fd = memfd_create("gemgl-verdict", MFD_CLOEXEC);
	struct text_buffer answer;
	const struct terminal terminal = {
		.out = buffer_open(&answer),
		.verbose = report->criteria.is_verbose,
	};

	fwrite(&verdict, sizeof(verdict), 1, terminal.out);
	if (verdict.findings || verdict.warnings)
		report_write_findings(report, &terminal);
	buffer_close(&answer);
	answer.size -= answer.size >
		       sizeof(verdict); /* The last line is empty. */
	if (fd >= 0 &&
	    write(fd, answer.text, answer.size) != (ssize_t)answer.size) {
		close(fd);
		fd = -1;
	}
	free(answer.text);
	return fd;
}

int span_verdict_open(const struct report *run, const char *path,
		      ledger_ref span)
{
	struct report report = { .criteria = run->criteria,
				 .started = run->started };
	size_t size;
	char *data = read_file(path, UINT32_MAX - 1, &size);
	int fd = -1;

	/* As in a rerun, what is suppressed must not count against limits twice. */
	report.is_rerun = true;
	/* With this, the text would give the leaks that do not grow in short. */
	report.criteria.settings.growth = false;
	if (data && judge_span(&report, data, size, span))
		fd = write_answer(&report);
	report_clear(&report);
	free(data);
	return fd;
}
