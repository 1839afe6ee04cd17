/* SPDX-License-Identifier: MIT */
/* The file through which the command tells every process what to check. */
#ifndef GEMGL_LEDGER_SESSION_H
#define GEMGL_LEDGER_SESSION_H

#include <stdbool.h>
#include <stdint.h>

#define SESSION_VARIABLE "GEMGL_CHECK_SESSION" /* The folder. */
#define SESSION_FILE "session"
#define LEDGER_PREFIX "ledger."
#define NEW_LEDGER LEDGER_PREFIX "XXXXXX"

#define FORMAT_MAGIC 0x356c6763 /* Changes with the layout. */

#define MOST_FRAMES_IN_FLIGHT 1000

/* How the checker works. cli/data/criteria.c has the presets. */
struct settings {
	uint32_t kinds; /* The set of kinds of object to check. */
	uint32_t warnings; /* The set of kinds of finding to warn of. */
	/* Work from more swaps ago than this counts as finished. */
	uint64_t frames_in_flight;
	uint64_t budget; /* The most bytes for each process, or 0. */
	bool breaks; /* Ask the command whether to stop at each new finding. */
	bool growth; /* Keep the series that growth is judged by. */
	bool maps_can_fail; /* A map counts as an allocation. */
	bool samples_maps; /* A stack that maps often gets few guarded pointers. */
	/* --fail-each takes each line of a script as a place to fail at. */
	bool fails_script_lines;
	bool traces; /* Record origins and outputs, for --poison-each. */
	/* Suppressions go by labels, so none may be dropped to save space. */
	bool keeps_labels;
	bool thumbnails; /* A report will show what leaked textures hold. */
};

/* Why a process that used GL was not checked to its end. */
enum unchecked_cause {
	UNCHECKED_OTHER_VENDOR,
	UNCHECKED_OTHER_LIBRARY,
	UNCHECKED_NO_CHECKER,
	UNCHECKED_NO_RECORDS,
	UNCHECKED_RECORDS_FULL,
	UNCHECKED_CRASHED,
	UNCHECKED_STILL_RUNNING,
	UNCHECKED_BREAK,
	UNCHECKED_CAUSES,
};

#define MARK_NAME_SIZE 60

/* Here, as the process may have no ledger. */
struct unchecked_mark {
	uint32_t pid; /* Written last. */
	uint32_t cause;
	char program[MARK_NAME_SIZE];
	char library[MARK_NAME_SIZE];
};

/* A program that was started without our variables. */
struct out_of_sight_mark {
	char program[MARK_NAME_SIZE];
	/* It lacks only LD_PRELOAD, so gemgl's library can still load the checker. */
	uint32_t may_join;
};

/* What one run of --poison-each does. Stacks are given by their hashes. */
struct poisoning {
	uint32_t fill; /* An enum fill, for the stacks from first to last. */
	uint64_t first_stack, last_stack;
	/* The output to keep a picture of. Its index counts from 1. */
	uint64_t picture_stack, picture_index;
};

struct session_file {
	uint32_t magic;
	uint32_t check; /* Otherwise allocations are only counted and failed. */
	struct settings settings;
	uint64_t start_ns; /* CLOCK_MONOTONIC. */
	_Atomic uint64_t stop_ns; /* When --for ran out, or 0. */
	uint64_t fail_ordinal; /* The allocation to fail, or 0. */
	uint64_t fail_stack; /* The hash of the stack to fail once, or 0. */
	struct poisoning poisoning;
	_Atomic uint64_t allocations; /* So far, in all the processes. */
	_Atomic uint32_t failed;
	_Atomic uint32_t lost_processes; /* Those that could make no ledger. */
	_Atomic uint32_t ledgers; /* So that none goes missing unnoticed. */
	_Atomic uint32_t saw_gl;
	/* The counts go on when the arrays are full. */
	_Atomic uint32_t unchecked_count, out_of_sight_count;
	struct unchecked_mark unchecked[256];
	struct out_of_sight_mark out_of_sight[32];
};

#endif
