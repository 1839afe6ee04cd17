/* SPDX-License-Identifier: MIT */
/*
 * The files through which the checker, inside each process of a program, talks
 * to `gemgl run`. They are private to one build of the two.
 *
 * The command makes a folder with a session file in it. Each process that uses
 * buffers adds a ledger and keeps it up to date through a shared mapping. The
 * command reads a ledger when its process is gone, so the result is the same
 * whether that came by exit(), _exit(), exec or SIGKILL, and it follows every
 * exit handler and destructor.
 */
#ifndef GEMGL_LEDGER_FORMAT_H
#define GEMGL_LEDGER_FORMAT_H

#include <stdbool.h>
#include <stdint.h>

#define SESSION_VARIABLE "GEMGL_CHECK_SESSION" /* The folder. */
#define SESSION_FILE "session"
#define LEDGER_PREFIX "ledger."

#define FORMAT_MAGIC 0x326c6763 /* Changes with the layout. */

struct session_file {
	uint32_t magic;
	uint32_t check; /* Otherwise allocations are only counted and failed. */
	uint64_t start_ns; /* CLOCK_MONOTONIC. */
	uint64_t fail_ordinal; /* The allocation to fail, or 0. */
	uint64_t fail_stack; /* The hash of the stack to fail once, or 0. */
	_Atomic uint64_t allocations; /* So far, in all the processes. */
	_Atomic uint32_t failed;
	_Atomic uint32_t lost_processes; /* Those that could make no ledger. */
};

enum finding_kind {
	FINDING_CRASH,
	FINDING_USE_AFTER_UNMAP,
	FINDING_OVERRUN,
	FINDING_DOUBLE_DELETE,
	FINDING_UNKNOWN_DELETE,
	FINDING_BIND_DELETED,
	FINDING_NO_CONTEXT,
	FINDING_LEAK,
	FINDING_HELD,
	FINDING_KINDS,
	/* Not the program's fault, but recorded in the same way. */
	FINDING_FAILED_ALLOCATION = FINDING_KINDS,
};

enum stack_role {
	STACK_AT,
	STACK_UNMAPPED,
	STACK_DELETED,
	STACK_MAPPED,
	STACK_CREATED,
	STACK_ALLOCATED,
	STACK_ROLES,
};

enum access {
	ACCESS_UNKNOWN,
	ACCESS_READ,
	ACCESS_WRITE,
	ACCESS_CANARY, /* A write, noticed later. */
	ACCESSES,
};

/*
 * A ledger is chunks of records, the first of which is the header. No record
 * crosses the end of a chunk; one of size 0 stands for the rest of its chunk.
 */
#define LEDGER_CHUNK (256u << 10)
#define LEDGER_TEXT_SIZE 256 /* GL_MAX_LABEL_LENGTH */
#define LEDGER_MAX_FRAMES 32
#define LEDGER_SAMPLES 512

typedef uint32_t ledger_ref; /* A record's offset in the file, or 0. */

enum record_type {
	RECORD_FREE,
	RECORD_HEADER,
	RECORD_TEXT,
	RECORD_MODULE,
	RECORD_STACK,
	RECORD_GROUP,
	RECORD_BUFFER,
	RECORD_STORE,
	RECORD_FINDING,
	RECORD_TYPES,
};

struct record {
	uint16_t type;
	uint16_t size; /* With this head; a multiple of 8. */
	ledger_ref ref; /* Its own. In a free record, the next free one. */
};

struct usage {
	uint64_t buffers;
	uint64_t bytes;
};

/* Buffer memory during one interval, and at its end. */
struct sample {
	uint64_t most;
	uint64_t last;
};

enum {
	LEDGER_FULL = 1 << 0, /* Checking stopped for lack of space. */
	LEDGER_EXITED = 1 << 1, /* exit() or _exit() was reached. */
	LEDGER_FAULTED = 1 << 2, /* The last event was a bad access. */
	LEDGER_UNGUARDED = 1 << 3, /* A map could not be given an alias. */
	LEDGER_BLIND = 1 << 4, /* Calls with no context cannot be seen. */
	LEDGER_USED_GL = 1 << 5, /* Otherwise it exists only for a crash. */
	LEDGER_INJECTED = 1 << 6, /* An allocation was made to fail here. */
	LEDGER_CRASHED = 1 << 7,
	LEDGER_ABORTING = 1 << 8, /* As CRASHED, unless another event comes. */
};

struct ledger_header {
	struct record head;
	uint32_t magic;
	uint32_t flags;
	uint64_t pid;
	uint64_t pid_namespace; /* Its inode. */
	char program[LEDGER_TEXT_SIZE];
	uint32_t crash_signal;
	ledger_ref crash_stack;
	uint64_t buffers_created;
	struct usage live;
	struct usage peak;
	uint64_t peak_epoch; /* Rises with each new peak. */
	/* Times are from the start of the session. */
	uint64_t peak_ns;
	uint64_t first_ns;
	uint64_t last_ns;
	uint64_t interval_ns;
	uint64_t sample_count;
	struct sample samples[LEDGER_SAMPLES];
};

struct ledger_text {
	struct record head;
	char text[LEDGER_TEXT_SIZE];
};

struct ledger_module {
	struct record head;
	uint64_t path_hash;
	uint64_t file_size; /* With the time, tells if it was replaced. */
	uint64_t modified_ns;
	char path[];
};

struct ledger_frame {
	uint64_t address; /* In the call or fault; as linked, in a module. */
	ledger_ref module;
	uint32_t pad;
};

struct ledger_stack {
	struct record head;
	uint64_t hash; /* The same in every run of a program. */
	/* Of the stores allocated here: */
	uint64_t allocations;
	uint64_t first_ordinal;
	uint64_t first_size;
	/* Of the buffers created here: */
	struct usage live;
	struct usage at_peak; /* In an older epoch, @live is the figure. */
	uint64_t peak_epoch;
	ledger_ref label; /* The first that one of them had. */
	uint32_t depth;
	struct ledger_frame frames[];
};

/* A share group. The command has no use for it. */
struct ledger_group {
	struct record head;
	uint32_t serial;
	ledger_ref first; /* Of its buffers. */
	uint32_t lowest_generated, highest_generated;
	uint32_t has_own_names; /* The program bound one that it made up. */
};

enum {
	BUFFER_HAS_OBJECT = 1 << 0,
	BUFFER_GENERATED = 1 << 1, /* GL chose the name, not the program. */
	BUFFER_DELETED = 1 << 2,
};

/* A name in use, or a deleted buffer that is still held. */
struct ledger_buffer {
	struct record head;
	uint64_t size;
	uint32_t name;
	uint32_t flags;
	ledger_ref created, allocated, deleted; /* Stacks. */
	ledger_ref label, holders; /* Texts. */
	ledger_ref previous, next; /* In its share group. */
	ledger_ref store; /* If others may share it. */
	uint64_t object;
};

/* Memory that several objects share. It counts once, until the last has gone. */
struct ledger_store {
	struct record head;
	uint64_t id, size;
	uint32_t users;
	uint32_t reported; /* Its bytes are in a finding already. */
	ledger_ref created; /* The stack that it counts for. */
	uint32_t pad;
};

/*
 * At the end of its group or process. A name that was never bound is no buffer,
 * and a deleted one with no known holder may only be waiting for a draw.
 */
static inline bool ledger_buffer_is_finding(const struct ledger_buffer *buffer)
{
	return buffer->flags & BUFFER_HAS_OBJECT &&
	       (!(buffer->flags & BUFFER_DELETED) || buffer->holders);
}

/* Repeats of one finding. Name, size and offset are those of the first. */
struct ledger_finding {
	struct record head;
	uint32_t kind;
	uint32_t access;
	uint64_t count;
	uint64_t bytes;
	uint64_t size;
	int64_t offset;
	uint32_t name;
	uint32_t
		variants; /* Further records that differ only in their texts. */
	ledger_ref stacks[STACK_ROLES];
	ledger_ref label;
	ledger_ref command;
	ledger_ref others; /* Its holders, or what else has its name. */
	uint32_t pad;
};

#endif
