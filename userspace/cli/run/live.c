// SPDX-License-Identifier: MIT
#include "cli/run/live.h"

#include <fcntl.h>
#include <search.h>
#include <string.h>
#include <unistd.h>

#include "cli/judge/preview.h"
#include "cli/report/write.h"
#include "cli/symbols/next_call.h"

/* In this time a program fetches an error that it expected. */
#define PATIENCE_NS 200000000ull
/* So that a flood of findings does not bury the program's own output. */
#define SHOWN_IN_FULL 10
#define SHOWN_AT_ALL 100

/* A record that has not been shown, as later calls may excuse all that it counts. */
struct candidate {
	ledger_ref record;
	uint64_t seen_ns; /* When it was seen to stand, or 0. */
	uint64_t count; /* At that time. */
};

/* The findings of one process, as they come. */
struct feed {
	char *path;
	ledger_ref newest; /* That has become a candidate. */
	struct candidate *candidates;
	size_t candidate_count;
	void *stops; /* A tree of the findings that it has stopped for. */
};

/* One reading of a ledger. */
struct visit {
	struct live *live;
	struct feed *feed;
	bool stops;
};

static int compare_feeds(const void *left, const void *right)
{
	const struct feed *a = left, *b = right;

	return strcmp(a->path, b->path);
}

static struct feed *feed_of(struct live *live, const char *path)
{
	struct feed wanted = { .path = (char *)path };
	struct feed *feed = tree_find(&live->feeds, &wanted, compare_feeds);

	if (feed)
		return feed;
	wanted.path = xstrdup(path);
	return tree_add(&live->feeds, &wanted, sizeof(wanted), compare_feeds);
}

static void free_feed(void *item)
{
	struct feed *feed = item;

	tdestroy(feed->stops, finding_free);
	free(feed->candidates);
	free(feed->path);
	free(feed);
}

/* False if the tree has its like already. */
static bool remember(void **tree, const struct finding *finding)
{
	struct finding copy;

	if (tree_find(tree, finding, finding_compare))
		return false;
	copy = finding_copy(finding);
	tree_add(tree, &copy, sizeof(copy), finding_compare);
	return true;
}

/* A ledger can be large, so it is read whole only when there is something to show. */
static bool peek(int fd, ledger_ref ref, struct ledger_finding *record)
{
	return pread(fd, record, sizeof(*record), ref) == sizeof(*record) &&
	       record->head.type == RECORD_FINDING;
}

static int by_age(const void *left, const void *right)
{
	const struct candidate *a = left, *b = right;

	return COMPARE(a->record, b->record);
}

static void add_candidates(struct feed *feed, int fd, ledger_ref newest)
{
	struct ledger_finding record;

	for (ledger_ref ref = newest;
	     ref > feed->newest && peek(fd, ref, &record) &&
	     record.previous < ref;
	     ref = record.previous)
		ARRAY_ADD(feed->candidates, feed->candidate_count)->record =
			ref;
	if (newest > feed->newest)
		ARRAY_SORT(feed->candidates, feed->candidate_count, by_age);
	feed->newest = newest;
}

/*
 * A program that probes all the time is often seen between an error and its fetch.
 * So what counts is whether one of the occurrences of a while ago still stands.
 */
static bool has_stood(struct candidate *candidate,
		      const struct ledger_finding *record)
{
	uint64_t standing = ledger_finding_standing(record);
	uint64_t now_ns = monotonic_ns();

	if (!standing || record->count - standing >= candidate->count)
		candidate->seen_ns = 0;
	if (standing && !candidate->seen_ns) {
		candidate->seen_ns = now_ns;
		candidate->count = record->count;
	}
	return standing && now_ns - candidate->seen_ns >= PATIENCE_NS;
}

/* Takes those that are to be shown now out of the candidates. */
static ledger_ref *take_due(struct feed *feed, ledger_ref newest,
			    bool is_patient, size_t *count)
{
	ledger_ref *due = NULL;
	size_t kept = 0;
	int fd;

	if (newest == feed->newest && !feed->candidate_count)
		return NULL;
	fd = open(feed->path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return NULL;
	add_candidates(feed, fd, newest);
	for (size_t i = 0; i < feed->candidate_count; i++) {
		struct candidate candidate = feed->candidates[i];
		struct ledger_finding record;

		if (is_patient && peek(fd, candidate.record, &record) &&
		    !has_stood(&candidate, &record))
			feed->candidates[kept++] = candidate;
		else
			*ARRAY_ADD(due, *count) = candidate.record;
	}
	feed->candidate_count = kept;
	close(fd);
	return due;
}

static void visit_feed(struct visit *visit, ledger_ref newest, bool is_patient,
		       struct preview preview)
{
	ledger_ref *due =
		take_due(visit->feed, newest, is_patient, &preview.count);
	size_t size;
	char *data = due ? read_file(visit->feed->path, UINT32_MAX - 1, &size) :
			   NULL;

	if (data) {
		preview.records = due;
		preview.data = visit;
		preview_findings(visit->live->report, data, size, &preview);
	}
	free(data);
	free(due);
}

static bool is_flooded(const struct live *live)
{
	return !live->terminal->verbose && live->shown_count >= SHOWN_AT_ALL;
}

static void show(const struct report *draft, struct finding *finding,
		 void *data)
{
	struct live *live = ((struct visit *)data)->live;

	if (is_flooded(live) ||
	    tree_find(&live->shown, finding, finding_compare))
		return;
	if (live->terminal->verbose || live->shown_count < SHOWN_IN_FULL)
		report_write_finding(draft, finding, live->terminal);
	else
		report_write_finding_line(finding, live->terminal);
	remember(&live->shown, finding);
	live->shown_count++;
	if (is_flooded(live))
		say("any more findings are left for the end; --verbose shows them all as they happen");
}

void live_look(struct live *live, const char *path, ledger_ref newest,
	       bool has_ended)
{
	struct visit visit = { .live = live, .feed = feed_of(live, path) };

	/* Under --break, a process asks for each of its findings to be shown. */
	if (!live->report->criteria.settings.breaks && !is_flooded(live))
		visit_feed(&visit, newest, !has_ended,
			   (struct preview){ .still_running = !has_ended,
					     .take = show });
	if (has_ended) {
		tdelete(visit.feed, &live->feeds, compare_feeds);
		free_feed(visit.feed);
	}
}

/* An error that the next call fetches will be no warning. */
static bool will_be_probe(const struct finding *finding)
{
	const struct stack *stack = finding->stacks[STACK_AT];
	const char *command = finding->command ?: "";

	return finding->kind == FINDING_GL_ERROR && stack && stack->depth &&
	       next_call_is(&stack->frames[0],
			    strncmp(command, "egl", strlen("egl")) ?
				    "glGetError" :
				    "eglGetError");
}

/* Each process stops anew, so a second "run" in the debugger is like the first. */
static void show_and_stop(const struct report *draft, struct finding *finding,
			  void *data)
{
	struct visit *visit = data;
	struct live *live = visit->live;

	if (!remember(&visit->feed->stops, finding) || will_be_probe(finding))
		return;
	remember(&live->shown, finding);
	report_write_finding(draft, finding, live->terminal);
	if (finding->kind == FINDING_GL_ERROR)
		say("--break cannot know if the program expects this error; a suppression lets it pass");
	visit->stops = true;
}

bool live_breaks(struct live *live, const char *path, ledger_ref newest)
{
	struct visit visit = { .live = live };

	if (!live->terminal)
		return false;
	visit.feed = feed_of(live, path);
	visit_feed(&visit, newest, false,
		   (struct preview){ .still_running = true,
				     .take = show_and_stop });
	return visit.stops;
}

/* A perf map that is written at the exit gives it other frames in the report. */
static bool has_generated_code(const struct finding *finding)
{
	for (int role = 0; role < STACK_ROLES; role++) {
		const struct stack *stack = finding->stacks[role];

		for (size_t i = 0; stack && i < stack->depth; i++)
			if (stack->frames[i].language == LANGUAGE_GENERATED)
				return true;
	}
	return false;
}

/* The end of the run may have told whose object a delete was meant for, say. */
static bool has_news(const struct finding *last, const struct finding *shown)
{
	for (int role = 0; role < STACK_ROLES; role++)
		if (last->stacks[role] && !shown->stacks[role])
			return true;
	return last->kind == FINDING_OVER_BUDGET;
}

static void compare_with_report(const void *node, VISIT order, void *data)
{
	struct finding *shown = *(struct finding *const *)node;
	struct live *live = data;
	struct finding *last;

	if (order != postorder && order != leaf)
		return;
	last = tree_find(&live->report->finding_tree, shown, finding_compare);
	if (last)
		last->was_shown = !has_news(last, shown);
	else if (!live->report->incomplete && !has_generated_code(shown))
		report_write_excused(shown, live->terminal);
}

void live_end(struct live *live)
{
	twalk_r(live->shown, compare_with_report, live);
	tdestroy(live->shown, finding_free);
	tdestroy(live->feeds, free_feed);
	*live = (struct live){};
}
