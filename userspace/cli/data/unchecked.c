// SPDX-License-Identifier: MIT
#include "cli/data/unchecked.h"

#include <inttypes.h>

#include "cli/support/support.h"

static const struct cause {
	const char *name;
	const char *text;
	const char *after_library; /* If set, the library follows @text. */
} causes[UNCHECKED_CAUSES] = {
	[UNCHECKED_OTHER_VENDOR] = { "other-vendor", "its ",
				     " chose another vendor than gemgl; keep __EGL_VENDOR_LIBRARY_FILENAMES and __GLX_VENDOR_LIBRARY_NAME as gemgl sets them" },
	[UNCHECKED_OTHER_LIBRARY] = { "other-library", "it loaded ",
				      ", a GL that gemgl cannot stand in for; use the system's EGL or GLX" },
	[UNCHECKED_NO_CHECKER] = { "no-checker",
				   "it ran on gemgl without the checker; keep GEMGL_OBSERVER as gemgl sets it",
				   NULL },
	[UNCHECKED_NO_RECORDS] = { "no-records",
				   "it could not write records, for lack of descriptors or of space in TMPDIR",
				   NULL },
	[UNCHECKED_RECORDS_FULL] = { "records-full",
				     "checking stopped early for lack of memory, of descriptors or of space in TMPDIR",
				     NULL },
	[UNCHECKED_CRASHED] = { "crashed",
				"it crashed, so what it still had is not listed",
				NULL },
	[UNCHECKED_STILL_RUNNING] = { "still-running",
				      "still running, so what it has is not listed",
				      NULL },
	[UNCHECKED_BREAK] = { "break",
			      "it ended at a stop of --break, so what it still had is not listed",
			      NULL },
};

struct unchecked unchecked_make(const char *program, uint64_t pid,
				enum unchecked_cause cause, const char *library)
{
	const char *rest = causes[cause].after_library;

	return (struct unchecked){
		.program = xstrdup(program),
		.pid = pid,
		.cause = cause,
		.message = xasprintf("%s[%" PRIu64 "]: %s%s%s", program, pid,
				     causes[cause].text, rest ? library : "",
				     rest ? rest : ""),
	};
}

void unchecked_clear(struct unchecked *unchecked)
{
	free(unchecked->program);
	free(unchecked->message);
}

const char *unchecked_cause_name(enum unchecked_cause cause)
{
	return causes[cause].name;
}
