// SPDX-License-Identifier: MIT
#include "cli/run/session.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/judge/coverage.h"
#include "cli/judge/judge.h"
#include "cli/run/launch.h"
#include "cli/run/signals.h"
#include "cli/run/span_verdict.h"
#include "cli/support/progress.h"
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
	*session = (struct session){ .folder = folder,
				     .file = file,
				     .report = report,
				     .live.report = report,
				     .start_ns = file->start_ns };
}

uint64_t session_elapsed_ns(const struct session *session)
{
	return monotonic_ns() - session->start_ns;
}

/* Signal-safe. */
static void remove_folder(const char *path)
{
	int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	_Alignas(struct dirent64) char entries[4096];
	const struct dirent64 *entry;
	ssize_t size;

	while ((size = getdents64(folder, entries, sizeof(entries))) > 0) {
		for (ssize_t at = 0; at < size; at += entry->d_reclen) {
			entry = (const void *)(entries + at);
			unlinkat(folder, entry->d_name, 0);
		}
	}
	close(folder);
	rmdir(path);
}

static const struct session *being_judged;

static void abandon_session(void)
{
	remove_folder(being_judged->folder);
}

/* Reruns are judged briefly, and have a way of their own to stop. */
static void begin_judging(const struct session *session)
{
	being_judged = session;
	if (!session->only_at_end)
		signals_begin_work(abandon_session);
}

static void end_judging(const struct session *session)
{
	if (!session->only_at_end)
		signals_end_work();
	being_judged = NULL;
}

enum liveness {
	ENDED,
	RUNNING,
	UNKNOWN
};

/* A process has the lock for as long as it has its ledger mapped. */
static enum liveness liveness_by_lock(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	bool is_locked = fd >= 0 && flock(fd, LOCK_SH | LOCK_NB) &&
			 errno == EWOULDBLOCK;

	if (fd >= 0)
		close(fd);
	/* No lock proves nothing: the file system may have none. */
	return is_locked ? RUNNING : UNKNOWN;
}

static enum liveness liveness_of(const struct ledger_header *header,
				 const char *path)
{
	struct stat namespace = {};

	if (!header)
		return UNKNOWN;
	/* A number from another namespace says nothing about ours. */
	stat("/proc/self/ns/pid", &namespace);
	if (header->pid_namespace != namespace.st_ino || !header->pid ||
	    header->pid > INT32_MAX)
		return liveness_by_lock(path);
	return kill((pid_t)header->pid, 0) && errno == ESRCH ? ENDED : RUNNING;
}

static bool is_held_by_debugger(const struct ledger_header *header)
{
	char *path = xasprintf("/proc/%" PRIu64 "/stat", header->pid);
	size_t size;
	char *line = read_file(path, 512, &size);
	/* "pid (name) t", where the name may hold anything. */
	const char *rest = line ? strrchr(line, ')') : NULL;
	bool is_stopped = rest && !strncmp(rest, ") t", strlen(") t"));

	free(line);
	free(path);
	return is_stopped || header->flags & LEDGER_AT_BREAK;
}

/* What is done at each poll, for --live and --break. */
static void look_in(struct session *session, const char *path,
		    const struct ledger_header *header, enum liveness liveness)
{
	if (!header || !session->live.terminal)
		return;
	if (session->report->criteria.settings.breaks && liveness == RUNNING)
		session->is_advancing |= !is_held_by_debugger(header);
	if (!header->announced_finding)
		return;
	begin_judging(session);
	live_look(&session->live, path, header->announced_finding,
		  liveness == ENDED);
	end_judging(session);
}

static void report_unread(struct session *session, const char *path)
{
	session->report->incomplete = true;
	report_note(session->report, "cannot read the records in %s: %m", path);
}

/* True if its process is still running. A read that fails is tried again. */
static bool visit_ledger(struct session *session, const char *path, bool last)
{
	size_t size;
	char *data = read_file(path, LEDGER_CHUNK, &size);
	enum liveness liveness = UNKNOWN;

	if (data) {
		const struct ledger_header *header =
			ledger_header_of(data, size);

		liveness = liveness_of(header, path);
		ledger_open_modules(data, size);
		if (!last)
			look_in(session, path, header, liveness);
		free(data);
	}
	if ((liveness != ENDED || session->only_at_end) && !last)
		return liveness == RUNNING;

	/* Only now that it has ended is the content final. */
	data = read_file(path, UINT32_MAX - 1, &size);
	if (!data) {
		if (last)
			report_unread(session, path);
		return false;
	}
	unlink(path);
	if (size) {
		begin_judging(session);
		judge_ledger(session->report, data, size,
			     session_elapsed_ns(session), liveness == RUNNING);
		end_judging(session);
		session->ledgers_judged++;
	}
	free(data);
	return false;
}

static int is_ledger(const struct dirent *entry)
{
	return !strncmp(entry->d_name, LEDGER_PREFIX, strlen(LEDGER_PREFIX));
}

static size_t visit_ledgers(struct session *session, bool last)
{
	struct dirent **entries = NULL;
	int count = scandir(session->folder, &entries, is_ledger, NULL);
	size_t running = 0;

	if (count < 0 && last)
		report_unread(session, session->folder);
	for (int i = 0; i < count; i++) {
		char *path =
			xasprintf("%s/%s", session->folder, entries[i]->d_name);

		running += visit_ledger(session, path, last);
		free(path);
		free(entries[i]);
	}
	free(entries);
	return running;
}

size_t session_poll(struct session *session)
{
	session->is_advancing = false;
	return visit_ledgers(session, false);
}

bool session_breaks(struct session *session, const char *name,
		    ledger_ref newest)
{
	char *path = xasprintf("%s/%s", session->folder, name);
	bool breaks;

	begin_judging(session);
	breaks = live_breaks(&session->live, path, newest);
	end_judging(session);
	free(path);
	return breaks;
}

int session_judge_span(struct session *session, const char *name,
		       ledger_ref span)
{
	char *path = xasprintf("%s/%s", session->folder, name);
	int answer;

	begin_judging(session);
	answer = span_verdict_open(session->report, path, span);
	end_judging(session);
	free(path);
	return answer;
}

void session_end(struct session *session)
{
	char *path = xasprintf("%s/" SESSION_FILE, session->folder);
	struct report *report = session->report;
	/* Without its file, no later process could join or say so. */
	bool is_whole = !access(path, F_OK);
	uint32_t ledgers = session->file->ledgers;

	/* Until now, the program may have been using the terminal. */
	if (!session->only_at_end)
		progress_begin(WAIT_FOR_SYMBOLS);
	visit_ledgers(session, true);
	if (!session->only_at_end)
		progress_end();
	if (!is_whole ||
	    (session->ledgers_judged < ledgers && !report->incomplete)) {
		report->incomplete = true;
		report_note(report, "records in %s were removed during the run",
			    session->folder);
	}
	coverage_judge(report, session->file);
	report->allocations = session->file->allocations;
	munmap(session->file, sizeof(*session->file));
	remove_folder(session->folder);
	free(session->folder);
	free(path);
	report_finish(report);
	live_end(&session->live);
}
