/* SPDX-License-Identifier: MIT */
/* A snapshot or a report of any release, read back from its JSON. */
#ifndef GEMGL_CLI_DIFF_SAVED_H
#define GEMGL_CLI_DIFF_SAVED_H

#include "cli/report/signature.h"
#include "cli/support/json_reader.h"
#include "cli/support/text_set.h"
#include "ledger/series.h"

/*
 * What one stack has alive, or one finding. Kinds stay words, so that those of a
 * later release can be compared too.
 */
struct entry {
	const char *kind; /* Of finding. NULL in a snapshot. */
	const char *object, *command; /* Either may be NULL. */
	bool is_warning;
	bool is_rerun; /* Its kind is an outcome of --fail-each. */
	bool counts_objects; /* And not occurrences. */
	struct usage amount;
	uint64_t deleted; /* Those of its objects that are only held. */
	struct text_set labels, spans, shapes;
	struct stack *stack;
	struct signature signature;
};

struct saved {
	const char *path;
	bool is_snapshot, is_complete;
	const char *run; /* The same in all snapshots of one check; or NULL. */
	uint64_t peak_bytes, silenced;
	/* In the order of entry_compare(), and no two are equal. */
	struct entry *entries;
	size_t count;
	struct text_set gaps; /* Sentences on what it could not record. */

	char *text;
	struct json_value root;
};

/*
 * Takes over @text, which has a 0 after its @size bytes. The result is NULL, or
 * a message to free that says what is wrong. @saved is to be cleared either way.
 */
char *saved_parse(struct saved *saved, const char *path, char *text,
		  size_t size);
void saved_clear(struct saved *saved);
/* NULL if its run would have found @entry, or else what it did not look at. */
const char *saved_overlooks(const struct saved *saved,
			    const struct entry *entry);

/* By kind, object and command. */
int entry_compare_classes(const struct entry *a, const struct entry *b);
/* Then by the text of the signature. */
int entry_compare_groups(const struct entry *a, const struct entry *b);
/* Then by place. */
int entry_compare(const void *left, const void *right);
/* "buffers", "buffer". */
const char *entry_noun(const struct entry *entry, uint64_t count);

#endif
