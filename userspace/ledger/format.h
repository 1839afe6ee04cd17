/* SPDX-License-Identifier: MIT */
/*
 * The files through which the checker, inside each process of a program, talks
 * to `gemgl run`. They are private to one build of the two.
 *
 * The command makes a folder with a session file in it. Each process that uses
 * GL adds a ledger and keeps it up to date through a shared mapping. The
 * command reads a ledger when its process is gone, so the result is the same
 * whether that came by exit(), _exit(), exec or SIGKILL, and it follows every
 * exit handler and destructor.
 */
#ifndef GEMGL_LEDGER_FORMAT_H
#define GEMGL_LEDGER_FORMAT_H

#include <stdbool.h>
#include <stdint.h>

#include "ledger/series.h"
#include "util/kinds.h"

#define SESSION_VARIABLE "GEMGL_CHECK_SESSION" /* The folder. */
#define SESSION_FILE "session"
#define LEDGER_PREFIX "ledger."

#define FORMAT_MAGIC 0x346c6763 /* Changes with the layout. */

struct session_file {
	uint32_t magic;
	uint32_t check; /* Otherwise allocations are only counted and failed. */
	uint32_t kinds; /* The set to watch. */
	uint32_t wide; /* --objects was given. */
	uint32_t growth; /* Keep the series that it is judged by. */
	uint64_t start_ns; /* CLOCK_MONOTONIC. */
	_Atomic uint64_t stop_ns; /* When --for ran out, or 0. */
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
	FINDING_GROWTH,
	FINDING_LEAK,
	FINDING_HELD,
	FINDING_KINDS,
	/* Not the program's fault, but recorded in the same way. */
	FINDING_FAILED_ALLOCATION = FINDING_KINDS,
	FINDING_FAILED_MAP,
};

enum stack_role {
	STACK_AT,
	STACK_UNMAPPED,
	STACK_DELETED,
	STACK_MAPPED,
	STACK_CREATED,
	STACK_ALLOCATED,
	STACK_HELD, /* Created what a leaked object holds. */
	STACK_OWNER, /* Created what a bad delete was likely meant for. */
	STACK_OWNER_CONTEXT,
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
#define LEDGER_MAX_SCRIPT_FRAMES 32
/* Those whose frames the checker can read. */
#define PYTHON_VERSIONS "CPython 3.8 to 3.15"
#define LEDGER_SAMPLES 512
#define LEDGER_SUSPECTS 6
#define MAPS_BEFORE_SAMPLING 500 /* For each stack. */

typedef uint32_t ledger_ref; /* A record's offset in the file, or 0. */

enum record_type {
	RECORD_FREE,
	RECORD_HEADER,
	RECORD_TEXT,
	RECORD_MODULE,
	RECORD_STACK,
	RECORD_SCRIPT,
	RECORD_SITE,
	RECORD_SERIES,
	RECORD_TIMELINE,
	RECORD_SCOPE,
	RECORD_OBJECT,
	RECORD_STORE,
	RECORD_FINDING,
	RECORD_TYPES,
};

struct record {
	uint16_t type;
	uint16_t size; /* With this head; a multiple of 8. */
	ledger_ref ref; /* Its own. In a free record, the next free one. */
};

/* A figure's highest value during one interval, and that at its end. */
struct sample {
	uint64_t most;
	uint64_t last;
};

/* Begins at the header's first_ns. */
struct ledger_timeline {
	struct record head;
	uint64_t interval_ns;
	uint64_t count;
	struct sample samples[LEDGER_SAMPLES];
};

struct kind_usage {
	uint64_t created;
	struct usage live, at_peak;
	uint64_t most; /* Objects at once. */
	ledger_ref timeline; /* Of the objects. */
	uint32_t pad;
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
	struct kind_usage kinds[KIND_COUNT];
	uint64_t bytes, peak_bytes; /* Of all kinds. */
	ledger_ref memory, image_memory; /* Timelines. */
	uint64_t peak_epoch; /* Rises with each new peak. */
	uint64_t frames;
	uint64_t maps, passed_maps; /* Those that sampling gave no alias. */
	uint64_t swapped_context, swapped_surface; /* Serials, of the last. */
	/* Times are from the start of the session. */
	uint64_t peak_ns;
	uint64_t first_ns;
	uint64_t last_ns;
	uint64_t last_frame_ns;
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

/* A function of a script. */
struct ledger_script {
	struct record head;
	char texts[]; /* Its name, then its file. */
};

struct ledger_frame {
	/* In the call or fault; as linked, in a module. In a script, the line. */
	uint64_t address;
	ledger_ref module; /* Or a script. 0 for generated code. */
	uint32_t pad;
};

struct ledger_stack {
	struct record head;
	uint64_t hash; /* The same in every run of a program. */
	/* Of the stores allocated or mapped here: */
	uint64_t allocations;
	uint64_t first_ordinal;
	uint64_t first_size;
	uint64_t maps, guarded_ns; /* When the last was given an alias. */
	uint16_t first_kind, first_is_map;
	/* The frames are those unwound, those chained, then the script's. */
	uint8_t unwound;
	uint8_t chained; /* By frame pointers, which generated code may not keep. */
	uint16_t scripted;
	struct ledger_frame frames[];
};

enum axis {
	AXIS_FRAMES,
	AXIS_MILLISECONDS, /* From the header's first_ns. */
	AXES,
};

struct ledger_series {
	struct record head;
	struct series axes[AXES];
};

/* The objects of one kind that one stack created. */
struct ledger_site {
	struct record head;
	struct usage live;
	struct usage at_peak; /* In an older epoch, @live is the figure. */
	uint64_t peak_epoch;
	struct usage most;
	uint64_t folded; /* How many went into the findings of their holders. */
	uint64_t changed_at; /* The sum of its ticks, until it has series. */
	uint32_t changes;
	uint32_t kind;
	ledger_ref stack;
	ledger_ref label; /* The first that one of them had. */
	ledger_ref series;
	uint32_t ended; /* How many were left to the end of their scopes. */
};

/* A share group, context or display. The command has no use for it. */
struct ledger_scope {
	struct record head;
	uint32_t serial;
	ledger_ref previous, next;
	ledger_ref first; /* Of its objects. */
	ledger_ref context; /* The stack that created its first context. */
	uint32_t own_names; /* The kinds for which the program made one up. */
	struct {
		uint32_t lowest, highest;
	} generated[KIND_COUNT];
};

enum {
	OBJECT_EXISTS = 1 << 0, /* Not just a name. */
	OBJECT_GENERATED = 1 << 1, /* GL chose the name, not the program. */
	OBJECT_DELETED = 1 << 2,
	/* Texture 0 or an X window: only its size counts. */
	OBJECT_IMPLICIT = 1 << 3,
	OBJECT_FOLDED = 1 << 4, /* It is among the holdings of another. */
	OBJECT_ELDEST = 1 << 5, /* No other of its kind was alive before it. */
	OBJECT_SUSPECTED = 1 << 6,
	/* Its scope has ended. The record stays for a suspect, or as a spare. */
	OBJECT_ENDED = 1 << 7,
	/* Perhaps the one context or window, and so not yet reported. */
	OBJECT_SPARE = 1 << 8,
};

/* Deleted objects that another keeps alive. */
struct holdings {
	struct usage usage;
	uint32_t kinds;
	ledger_ref created; /* The stack of the largest. */
};

/* A name in use, or a deleted object that is still held. */
struct ledger_object {
	struct record head;
	uint64_t serial;
	uint64_t id, holder_id; /* The library's. */
	uint64_t name;
	uint64_t size;
	uint32_t kind;
	uint32_t flags;
	ledger_ref site, scope;
	ledger_ref created, allocated, deleted; /* Stacks. */
	ledger_ref label;
	ledger_ref holders; /* A text, of those that are no finding. */
	ledger_ref previous, next; /* In its scope. */
	ledger_ref store; /* If others may share it. */
	struct holdings holds;
};

/* Memory that several objects share. It counts once, until the last has gone. */
struct ledger_store {
	struct record head;
	uint64_t id, size;
	uint32_t users;
	uint32_t reported; /* Its bytes are in a finding already. */
	ledger_ref site; /* That it counts for. */
	uint32_t pad;
};

/* What a bad delete may have been meant for. */
struct suspect {
	uint64_t serial; /* Tells if the record at @object is still its own. */
	ledger_ref object; /* 0 if it had already gone with its scope. */
	ledger_ref created, context; /* Stacks. */
	uint32_t kind;
};

/* Over repeats, bytes and holdings add up. The rest are those of the first. */
struct facts {
	enum finding_kind kind;
	enum kind object;
	enum access access;
	uint32_t live_as; /* The other kinds that have its name. */
	uint64_t name;
	uint64_t size, bytes;
	int64_t offset;
	ledger_ref stacks[STACK_ROLES];
	struct holdings holds;
};

/* Repeats of one finding. */
struct ledger_finding {
	struct record head;
	struct facts facts;
	uint64_t count;
	uint32_t variants; /* Further records that differ only in texts. */
	ledger_ref label, command, holders;
	/* Up to one with no @created. */
	struct suspect suspects[LEDGER_SUSPECTS];
};

/*
 * At the end of its scope or process. A name that was never bound is no object,
 * and a deleted one with no known holder may only be waiting for a draw.
 */
static inline bool ledger_object_is_finding(const struct ledger_object *object)
{
	return object->flags & OBJECT_EXISTS &&
	       !(object->flags & OBJECT_IMPLICIT) &&
	       (!(object->flags & OBJECT_DELETED) || object->holders);
}

/* @bytes are those of its store that no other finding has. */
static inline struct facts
ledger_object_facts(const struct ledger_object *object, uint64_t bytes)
{
	return (struct facts){
		.kind = object->flags & OBJECT_DELETED ? FINDING_HELD :
							 FINDING_LEAK,
		.object = object->kind,
		.name = object->name,
		.size = object->size,
		.bytes = object->flags & OBJECT_FOLDED ? 0 : bytes,
		.stacks[STACK_CREATED] = object->created,
		.stacks[STACK_ALLOCATED] = object->allocated,
		.stacks[STACK_DELETED] = object->deleted,
		.stacks[STACK_HELD] = object->holds.created,
		.holds = object->holds,
	};
}

static inline void holdings_add(struct holdings *to,
				const struct holdings *more)
{
	if (!to->created || more->usage.bytes > to->usage.bytes)
		to->created = more->created;
	to->usage.objects += more->usage.objects;
	to->usage.bytes += more->usage.bytes;
	to->kinds |= more->kinds;
}

#endif
