// SPDX-License-Identifier: MIT
#include "cli/run/files.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/report/write.h"
#include "cli/support/replace.h"
#include "cli/suppress/file.h"

/* The file of --write-suppressions, as the run found it. */
static struct stat at_start;

void files_prepare(const struct run_options *options)
{
	if (options->new_suppressions)
		stat(options->new_suppressions, &at_start);
}

static bool replace(const char *path, void (*write)(FILE *, void *), void *data)
{
	if (replace_file(path, write, data))
		return true;
	say("cannot write %s: %m", path);
	return false;
}

struct rendering {
	const struct report *report;
	const struct report_file *file;
};

static void render_report(FILE *out, void *data)
{
	const struct rendering *rendering = data;

	rendering->file->write(rendering->report, out);
}

/* Folders and any other '%' are left alone, since paths may have them by chance. */
static char *expand_name(const char *path, pid_t pid)
{
	const char *at = basename(path);
	struct text_buffer name;
	FILE *out = buffer_open(&name);

	fwrite(path, 1, at - path, out);
	for (; *at; at++) {
		if (!strncmp(at, "%%p", 3)) {
			fputc(*at++, out);
		} else if (!strncmp(at, "%p", 2)) {
			fprintf(out, "%d", pid);
			at++;
		} else {
			fputc(*at, out);
		}
	}
	return buffer_close(&name);
}

static bool write_report(const struct report *report,
			 const struct report_file *file)
{
	char *path = expand_name(file->path, report->end.pid);
	bool written = replace(path, render_report,
			       &(struct rendering){ report, file });

	free(path);
	return written;
}

struct update {
	const struct report *report;
	char *earlier;
	struct suppression_changes changes;
};

static void render_suppressions(FILE *out, void *data)
{
	struct update *update = data;

	update->changes = report_write_suppressions(update->report,
						    update->earlier ?: "", out);
}

static bool was_written_meanwhile(int fd)
{
	struct stat now;

	return !fstat(fd, &now) && now.st_size &&
	       (now.st_ino != at_start.st_ino ||
		now.st_mtim.tv_sec != at_start.st_mtim.tv_sec ||
		now.st_mtim.tv_nsec != at_start.st_mtim.tv_nsec);
}

static void tell_update(const struct update *update, const char *path)
{
	size_t added = update->changes.added, raised = update->changes.raised;

	say("%s %zu suppression%s to %s", update->earlier ? "added" : "wrote",
	    added, plural(added), path);
	if (raised)
		say("raised the limits of %zu suppression%s in %s", raised,
		    plural(raised), path);
}

/*
 * A file that is in use silenced findings that must stay silent, and one that was
 * written during this run has the lines of another. Both are added to.
 */
static bool write_suppressions(const struct run_options *options,
			       const struct report *report)
{
	const char *path = options->new_suppressions;
	struct update update = { .report = report };
	int lock = replace_lock(path);
	char *problem = NULL;
	bool written;

	if (suppressions_came_from(&options->suppressions, path) ||
	    (lock >= 0 && was_written_meanwhile(lock)))
		problem = suppressions_read(path, &update.earlier);
	written = !problem && replace(path, render_suppressions, &update);
	if (lock >= 0)
		close(lock);
	if (problem)
		say("%s", problem);
	if (written)
		tell_update(&update, path);
	free(problem);
	free(update.earlier);
	return written;
}

bool files_write(const struct run_options *options, const struct report *report)
{
	bool written = true;

	for (size_t i = 0; i < options->file_count; i++)
		written &= write_report(report, &options->files[i]);
	if (options->new_suppressions)
		written &= write_suppressions(options, report);
	return written;
}
