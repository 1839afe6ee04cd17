// SPDX-License-Identifier: MIT
#include "check/record/ledger.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "check/record/trap.h"
#include "util/cancel.h"
#include "util/lock.h"

#define MAX_CHUNKS (UINT32_MAX / LEDGER_CHUNK)

struct ledger_header *ledger;

/* Guards what follows, the ledger's records and every table of the checker. */
static struct lock lock;
static char file_name[FILE_NAME_SIZE];
static char *chunks[MAX_CHUNKS];
static uint32_t chunk_count;
static uint32_t chunk_used;
static ledger_ref free_records[RECORD_TYPES];
static bool stopped;
static int saved_errno, saved_cancel_state;

static _Atomic pid_t owner;
static _Thread_local bool inside __attribute__((tls_model("initial-exec")));

/* Closes @fd: the checker keeps no descriptor that the program could meet. */
static bool add_chunk(int fd)
{
	off_t offset = (off_t)chunk_count * LEDGER_CHUNK;
	void *chunk = MAP_FAILED;
	struct rlimit limit;

	if (fd < 0)
		return false;
	/* Neither SIGXFSZ nor, on a full disk, SIGBUS may reach the program. */
	if (chunk_count < MAX_CHUNKS && !getrlimit(RLIMIT_FSIZE, &limit) &&
	    limit.rlim_cur >= (rlim_t)offset + LEDGER_CHUNK &&
	    !posix_fallocate(fd, offset, LEDGER_CHUNK))
		chunk = mmap(NULL, LEDGER_CHUNK, PROT_READ | PROT_WRITE,
			     MAP_SHARED, fd, offset);
	close(fd);
	if (chunk == MAP_FAILED)
		return false;
	chunks[chunk_count++] = chunk;
	chunk_used = 0;
	return true;
}

static void add_arguments(void)
{
	struct ledger_arguments *record =
		ledger_alloc(RECORD_ARGUMENTS, sizeof(*record));
	int fd = open("/proc/self/cmdline", O_RDONLY | O_CLOEXEC);
	ssize_t length;

	if (fd < 0)
		return;
	length = record ? read(fd, record->texts, sizeof(record->texts)) : 0;
	if (length > 0)
		record->length = length;
	close(fd);
}

/* Where .NET may write its perf map, if not in /tmp. Old versions take the last. */
static void add_perf_map_folders(void)
{
	static const char
		*const variables[ARRAY_SIZE(ledger->perf_map_folders)] = {
			"DOTNET_PerfMapJitDumpPath",
			"COMPlus_PerfMapJitDumpPath",
			"TMPDIR",
		};

	for (size_t i = 0; i < ARRAY_SIZE(variables); i++) {
		const char *value = secure_getenv(variables[i]);
		char folder[LEDGER_MESSAGE_SIZE] = "";

		if (!value ||
		    (*value != '/' && !getcwd(folder, sizeof(folder))) ||
		    strlen(folder) + 1 + strlen(value) >= sizeof(folder))
			continue;
		stpcpy(stpcpy(strchr(folder, 0), "/"), value);
		ledger->perf_map_folders[i] = ledger_add_message(folder);
	}
}

static void create(void)
{
	struct stat namespace;
	int fd;

	strcpy(file_name, NEW_LEDGER);
	fd = session_open_file(file_name);
	/* The mapping keeps the lock, which shows that this process lives. */
	if (fd >= 0)
		flock(fd, LOCK_EX | LOCK_NB);
	if (!add_chunk(fd)) {
		session->lost_processes++;
		session_mark_unchecked(UNCHECKED_NO_RECORDS, NULL);
		stopped = true;
		return;
	}
	ledger = ledger_alloc(RECORD_HEADER, sizeof(*ledger));
	owner = getpid();
	ledger->pid = owner;
	if (!stat("/proc/self/ns/pid", &namespace))
		ledger->pid_namespace = namespace.st_ino;
	snprintf(ledger->program, sizeof(ledger->program), "%s",
		 program_invocation_short_name);
	add_arguments();
	add_perf_map_folders();
	ledger->first_ns = ledger->last_ns = session_time_ns();
	/* The command may look at any time, and goes by the magic. */
	__atomic_store_n(&ledger->magic, FORMAT_MAGIC, __ATOMIC_RELEASE);
	session->ledgers++;
}

bool ledger_lock(void)
{
	int error = errno;

	if (!session || inside)
		return false;
	inside = true;
	lock_acquire(&lock);
	saved_errno = error;
	saved_cancel_state = cancel_disable();
	return true;
}

bool ledger_enter(void)
{
	if (!ledger_lock())
		return false;
	if (!ledger && !stopped)
		create();
	if (stopped) {
		ledger_leave();
		return false;
	}
	return true;
}

int ledger_ask(enum question question, ledger_ref subject)
{
	return session_ask(question, file_name, subject);
}

/*
 * Only the command can match a suppression. The lock stays taken for the stop, so
 * that no other thread's message comes between this one and its trap.
 */
static __attribute__((cold, noinline)) void announce_findings(void)
{
	int yes;

	__atomic_store_n(&ledger->announced_finding, ledger->newest_finding,
			 __ATOMIC_RELEASE);
	if (!session->settings.breaks)
		return;
	yes = ledger_ask(QUESTION_BREAK, ledger->newest_finding);
	if (yes < 0)
		return;
	close(yes);
	ledger->flags |= LEDGER_AT_BREAK;
	trap_in_debugger();
	ledger->flags &= ~LEDGER_AT_BREAK;
}

void ledger_leave(void)
{
	int error = saved_errno, cancel_state = saved_cancel_state;

	if (ledger && ledger->announced_finding != ledger->newest_finding)
		announce_findings();
	lock_release(&lock);
	inside = false;
	cancel_restore(&cancel_state);
	errno = error;
}

bool ledger_is_open(void)
{
	return owner && owner == getpid();
}

static void stop(void)
{
	ledger->flags |= LEDGER_FULL;
	stopped = true;
}

void *ledger_at(ledger_ref ref)
{
	return ref ? chunks[ref / LEDGER_CHUNK] + ref % LEDGER_CHUNK : NULL;
}

void *ledger_alloc(enum record_type type, size_t size)
{
	ledger_ref ref = free_records[type];
	struct record *record = ledger_at(ref);

	size = (size + 7) & ~(size_t)7;
	if (record) {
		free_records[type] = record->ref;
		memset(record + 1, 0, size - sizeof(*record));
	} else {
		if (chunk_used + size > LEDGER_CHUNK &&
		    !add_chunk(session_open_file(file_name))) {
			stop();
			return NULL;
		}
		ref = (chunk_count - 1) * LEDGER_CHUNK + chunk_used;
		record = (void *)(chunks[chunk_count - 1] + chunk_used);
		chunk_used += size;
	}
	*record = (struct record){ type, size, ref };
	return record;
}

void ledger_index(struct lookup *table, struct lookup_key key, uint32_t value)
{
	if (!lookup_set(table, key, value))
		stop();
}

void ledger_free(ledger_ref ref)
{
	struct record *record = ledger_at(ref);

	if (!record)
		return;
	record->ref = free_records[record->type];
	free_records[record->type] = ref;
	record->type = RECORD_FREE;
}

ledger_ref ledger_add_text(const char *text)
{
	struct ledger_text *record;

	if (!text || !*text)
		return 0;
	record = ledger_alloc(RECORD_TEXT, sizeof(*record));
	if (!record)
		return 0;
	memcpy(record->text, text, strnlen(text, sizeof(record->text) - 1));
	return record->head.ref;
}

const char *ledger_text(ledger_ref ref)
{
	struct ledger_text *record = ledger_at(ref);

	return record ? record->text : NULL;
}

ledger_ref ledger_add_message(const char *text)
{
	size_t size = strlen(text) + 1;
	struct ledger_message *record =
		ledger_alloc(RECORD_MESSAGE, sizeof(*record) + size);

	if (!record)
		return 0;
	memcpy(record->text, text, size);
	return record->head.ref;
}

void text_list_add(char *list, const char *item)
{
	size_t used = strlen(list), length = strlen(item);

	if (used + length + sizeof(", , ...") > LEDGER_TEXT_SIZE) {
		item = "...";
		length = strlen(item);
	}
	for (const char *at = list; (at = strstr(at, item)) && *at; at++)
		if ((at == list || (at - list > 1 && at[-2] == ',')) &&
		    (!at[length] || at[length] == ','))
			return;
	snprintf(list + used, LEDGER_TEXT_SIZE - used, "%s%s", used ? ", " : "",
		 item);
}

void ledger_before_fork(void)
{
	if (!inside)
		lock_acquire(&lock);
}

void ledger_after_fork(void)
{
	if (!inside)
		lock_release(&lock);
}

void ledger_forget(void)
{
	while (chunk_count)
		munmap(chunks[--chunk_count], LEDGER_CHUNK);
	memset(free_records, 0, sizeof(free_records));
	ledger = NULL;
	owner = 0;
	stopped = false;
	ledger_after_fork();
}
