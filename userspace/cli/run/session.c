// SPDX-License-Identifier: MIT
#include "cli/run/session.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/judge/judge.h"
#include "cli/run/launch.h"
#include "cli/support/status.h"

static char *make_folder(void)
{
	const char *parents[] = { getenv("TMPDIR"), "/tmp", "/dev/shm" };

	for (size_t i = 0; i < ARRAY_SIZE(parents); i++) {
		/* The program may change its working folder. */
		char *parent = parents[i] ? realpath(parents[i], NULL) : NULL;
		char *folder;

		if (!parent)
			continue;
		folder = xasprintf("%s/gemgl-XXXXXX", parent);
		free(parent);
		if (mkdtemp(folder))
			return folder;
		free(folder);
	}
	die(EXIT_GEMGL_FAILED,
	    "cannot make a temporary folder: %m; set TMPDIR to a writable one");
}

void session_begin(struct session *session, const struct session_file *settings,
		   struct report *report)
{
	char *folder = make_folder();
	char *path = xasprintf("%s/" SESSION_FILE, folder);
	int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	struct session_file *file = MAP_FAILED;

	if (fd >= 0 && write(fd, settings, sizeof(*file)) == sizeof(*file))
		file = mmap(NULL, sizeof(*file), PROT_READ | PROT_WRITE,
			    MAP_SHARED, fd, 0);
	if (file == MAP_FAILED) {
		say("cannot write %s: %m; set TMPDIR to a folder with room",
		    path);
		unlink(path);
		rmdir(folder);
		exit(EXIT_GEMGL_FAILED);
	}
	close(fd);
	free(path);
	file->magic = FORMAT_MAGIC;
	file->start_ns = monotonic_ns();
	file->settings = report->criteria.settings;
	report->started = time(NULL);
	launch_set(SESSION_VARIABLE, folder);
	*session =
		(struct session){ folder, file, report, file->start_ns, false };
}

uint64_t session_elapsed_ns(const struct session *session)
{
	return monotonic_ns() - session->start_ns;
}

enum liveness {
	ENDED,
	RUNNING,
	UNKNOWN
};

static enum liveness liveness_of(const struct ledger_header *header)
{
	struct stat namespace = {};

	/* A number from another namespace says nothing about ours. */
	stat("/proc/self/ns/pid", &namespace);
	if (!header || header->pid_namespace != namespace.st_ino ||
	    !header->pid || header->pid > INT32_MAX)
		return UNKNOWN;
	return kill((pid_t)header->pid, 0) && errno == ESRCH ? ENDED : RUNNING;
}

/* True if its process is still running. */
static bool visit_ledger(struct session *session, const char *path, bool last)
{
	size_t size;
	char *data = read_file(path, LEDGER_CHUNK, &size);
	enum liveness liveness;

	if (!data)
		return false;
	liveness = liveness_of(ledger_header_of(data, size));
	ledger_open_modules(data, size);
	free(data);
	if ((liveness != ENDED || session->only_at_end) && !last)
		return liveness == RUNNING;

	/* Only now that it has ended is the content final. */
	data = read_file(path, UINT32_MAX - 1, &size);
	if (data && size)
		judge_ledger(session->report, data, size,
			     session_elapsed_ns(session), liveness == RUNNING);
	free(data);
	unlink(path);
	return false;
}

static size_t visit_ledgers(struct session *session, bool last)
{
	DIR *folder = opendir(session->folder);
	const struct dirent *entry;
	size_t running = 0;

	while (folder && (entry = readdir(folder))) {
		char *path = xasprintf("%s/%s", session->folder, entry->d_name);

		if (!strncmp(entry->d_name, LEDGER_PREFIX,
			     strlen(LEDGER_PREFIX)))
			running += visit_ledger(session, path, last);
		free(path);
	}
	if (folder)
		closedir(folder);
	return running;
}

size_t session_poll(struct session *session)
{
	return visit_ledgers(session, false);
}

void session_end(struct session *session)
{
	char *path = xasprintf("%s/" SESSION_FILE, session->folder);
	struct report *report = session->report;
	unsigned int lost = session->file->lost_processes;

	if (unlink(path)) {
		report->incomplete = true;
		report_note(report,
			    "the records in %s were removed during the run",
			    session->folder);
	}
	visit_ledgers(session, true);
	if (lost) {
		report->incomplete = true;
		report_note(report,
			    "%u process%s could not write records in %s", lost,
			    lost == 1 ? "" : "es", session->folder);
	}
	report->allocations = session->file->allocations;
	report_finish(report);

	munmap(session->file, sizeof(*session->file));
	rmdir(session->folder);
	free(session->folder);
	free(path);
}
