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

#include "ledger/cells.h"
#include "ledger/facts.h"
#include "ledger/series.h"
#include "ledger/session.h"

/*
 * A ledger is chunks of records, the first of which is the header. No record
 * crosses the end of a chunk; one of size 0 stands for the rest of its chunk.
 */
#define LEDGER_CHUNK (256u << 10)
#define LEDGER_TEXT_SIZE 256 /* GL_MAX_LABEL_LENGTH */
#define LEDGER_MESSAGE_SIZE 1024
#define LEDGER_SPAN_NAME_SIZE 1024
#define LEDGER_ARGUMENTS_SIZE 4096
#define LEDGER_MAX_FRAMES 32
#define LEDGER_MAX_SCRIPT_FRAMES 32
/* Recursion can make stacks without end. Past this many, new ones are cut. */
#define LEDGER_FULL_STACKS 131072
#define LEDGER_CUT_FRAMES 2
/* Those whose frames the checker can read. */
#define PYTHON_VERSIONS "CPython 3.8 to 3.15"
#define LEDGER_SAMPLES 512
#define MOST_OPEN_SPANS 1024
/* Of findings and remains. Past this many, new ones belong to no span. */
#define MOST_RECORDS_IN_SPANS 32768
#define THUMBNAILS_OF_A_STACK 4
#define THUMBNAILS_OF_A_PROCESS 128
#define MAPS_BEFORE_SAMPLING 500 /* For each stack. */

enum record_type {
	RECORD_FREE,
	RECORD_HEADER,
	RECORD_TEXT,
	RECORD_MESSAGE,
	RECORD_MODULE,
	RECORD_STACK,
	RECORD_SCRIPT,
	RECORD_SITE,
	RECORD_SERIES,
	RECORD_TIMELINE,
	RECORD_SCOPE,
	RECORD_OBJECT,
	RECORD_REMAINS,
	RECORD_STORE,
	RECORD_FINDING,
	RECORD_NOTE, /* A struct ledger_text, for the report to show. */
	RECORD_ORIGIN,
	RECORD_OUTLET,
	RECORD_OUTPUT,
	RECORD_PICTURE_ROW,
	RECORD_SPAN,
	RECORD_ARGUMENTS,
	RECORD_THUMBNAIL,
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
	LEDGER_STACKS_CUT = 1 << 9,
	LEDGER_SPANS_REFUSED = 1 << 10, /* Too many were open. */
	LEDGER_SPANS_DROPPED = 1 << 11, /* Too many records were in spans. */
	LEDGER_AT_BREAK = 1 << 12, /* --break has stopped it, or ended it. */
};

/* The allocation or map that --fail-alloc or --fail-each made fail. */
struct injected_failure {
	uint64_t name, size;
	ledger_ref stack;
	uint16_t kind, is_map;
};

/* The GL command that a crash happened in, if any. */
struct crashed_call {
	ledger_ref stack; /* Of the program's call; 0 if that is not known. */
	ledger_ref command; /* A text. */
	ledger_ref transfer; /* A message, if it moves pixels. */
	ledger_ref span; /* Of the crash, even outside a command. */
};

struct ledger_header {
	struct record head;
	uint32_t magic;
	uint32_t flags;
	uint64_t pid;
	uint64_t pid_namespace; /* Its inode. */
	char program[LEDGER_TEXT_SIZE];
	ledger_ref perf_map_folders[3]; /* Messages. Each may be 0. */
	uint32_t crash_signal;
	ledger_ref crash_stack;
	struct crashed_call crashed_call;
	struct injected_failure injected; /* With LEDGER_INJECTED. */
	struct kind_usage kinds[KIND_COUNT];
	uint64_t bytes, peak_bytes; /* Of all kinds. */
	ledger_ref memory, image_memory; /* Timelines. */
	uint64_t peak_epoch; /* Rises with each new peak. */
	uint64_t frames;
	uint64_t thumbnails; /* That were asked for. */
	uint64_t maps, passed_maps; /* Those that sampling gave no alias. */
	uint64_t swapped_context, swapped_surface; /* Serials, of the last. */
	/* For --poison-each: frames, and the room for outputs. */
	uint64_t presented, output_bytes, dropped_outputs;
	/* Times are from the start of the session. */
	uint64_t peak_ns;
	uint64_t first_ns;
	uint64_t last_ns;
	uint64_t last_frame_ns;
	/* The second catches up when all that the first refers to is written. */
	ledger_ref newest_finding, announced_finding;
};

struct ledger_text {
	struct record head;
	char text[LEDGER_TEXT_SIZE];
};

/* What a check had to say. It is longer than a text, and never freed. */
struct ledger_message {
	struct record head;
	char text[];
};

/* Those of the process, from its name on. Each ends with a 0 unless it was cut. */
struct ledger_arguments {
	struct record head;
	uint32_t length;
	char texts[LEDGER_ARGUMENTS_SIZE];
};

/* One that the program marked with gemgl_span_begin(). */
struct ledger_span {
	struct record head;
	uint64_t users;
	ledger_ref
		outer; /* That it is part of. A shared span is part of none. */
	uint32_t is_incomplete;
	char name[LEDGER_SPAN_NAME_SIZE];
};

struct ledger_module {
	struct record head;
	uint64_t path_hash;
	uint64_t version; /* A hash that differs between builds. */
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
	struct series series;
};

/* What a site has had along one axis, up to its last change. */
struct course {
	uint64_t ticks;
	struct outset outset;
	ledger_ref series;
	uint32_t pad;
};

/* The objects of one kind that one stack created. */
struct ledger_site {
	struct record head;
	struct usage live;
	struct usage at_peak; /* In an older epoch, @live is the figure. */
	uint64_t peak_epoch;
	struct usage most;
	uint64_t folded; /* How many went into the findings of their holders. */
	struct course courses[AXES];
	/* The last frame in which it began again from none. */
	uint64_t refilled;
	/* The times that @most rose with a draw since the last, and the draws then. */
	uint32_t drawn_rises, draws;
	uint32_t kind;
	ledger_ref stack;
	ledger_ref label; /* The first that one of them had. */
	uint32_t ended; /* How many were left to the end of their scopes. */
	uint32_t thumbnails; /* That were asked for. */
	uint32_t split_remains; /* Records that only a shape sets apart. */
	struct shape shape; /* Of the largest store that one of them had. */
	uint64_t shape_size;
};

/* A share group, context or display. The command has no use for it. */
struct ledger_scope {
	struct record head;
	uint32_t serial;
	ledger_ref previous, next;
	ledger_ref first; /* Of its objects. */
	ledger_ref context; /* The stack that created its first context. */
	uint32_t own_names; /* The kinds for which the program made one up. */
	uint32_t
		made_up_names; /* The same, but not with another scope's name. */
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
	/* Its scope has ended. The record stays because a suspect points to it. */
	OBJECT_ENDED = 1 << 7,
	OBJECT_PICTURED = 1 << 8, /* A thumbnail was asked for. */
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
	ledger_ref span; /* That it was created in. */
	ledger_ref thumbnail;
	struct traits traits;
	struct holdings holds;
};

/*
 * Objects that were left when their scopes ended, and that differ only in their
 * names and sizes. Counting them keeps the ledger small in a program that makes
 * context after context.
 */
struct ledger_remains {
	struct record head;
	struct ledger_object first; /* Its @holds are those of them all. */
	uint64_t count, bytes;
	uint64_t unlike; /* How many do not have its shape. */
	uint32_t frames[2]; /* The first and the last in which one was made. */
};

struct ledger_thumbnail {
	struct record head;
	struct shape shape;
	uint32_t width, height;
	ledger_ref next; /* Of the same remains. */
	uint8_t rgba[][4];
};

/* Memory that several objects share. It counts once, until the last has gone. */
struct ledger_store {
	struct record head;
	uint64_t id, size;
	uint32_t users;
	uint32_t claimed; /* Its bytes count for some remains or holdings. */
	ledger_ref site; /* That it counts for. */
	uint32_t pad;
};

/* Repeats of one finding in one span. The facts are the first's; bytes add up. */
struct ledger_finding {
	struct record head;
	struct facts facts;
	uint64_t count;
	ledger_ref label, command, span;
	ledger_ref previous; /* The finding that was the newest before it. */
};

/* The occurrences that are not probes. */
static inline uint64_t
ledger_finding_standing(const struct ledger_finding *finding)
{
	uint64_t probes = finding->facts.kind == FINDING_GL_ERROR ?
				  finding->facts.message.probes :
				  0;

	return finding->count > probes ? finding->count - probes : 0;
}

/* A stack that leaves contents undefined. The object is its first. */
struct ledger_origin {
	struct record head;
	uint64_t count, name;
	uint32_t kind;
	ledger_ref stack, allocated;
	ledger_ref label, command;
};

/* A stack that presents frames, or reads something back. */
struct ledger_outlet {
	struct record head;
	uint64_t count;
	ledger_ref stack, command;
	uint8_t is_frame, is_picture;
};

struct ledger_output {
	struct record head;
	uint64_t index, frame; /* Both count from 1. */
	uint32_t width, height;
	ledger_ref outlet; /* Written last. */
	uint32_t digests[]; /* Of its cells. */
};

struct ledger_picture_row {
	struct record head;
	uint32_t width, height, y;
	struct picture_pixel pixels[];
};

/*
 * Does the object still take something? A name that was never bound does not,
 * and a deleted object with no known holder is only waiting for a draw to end.
 */
static inline bool ledger_object_is_alive(const struct ledger_object *object)
{
	return object->flags & OBJECT_EXISTS &&
	       !(object->flags & OBJECT_IMPLICIT) &&
	       (!(object->flags & OBJECT_DELETED) || object->holders);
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
