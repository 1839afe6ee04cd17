/* SPDX-License-Identifier: MIT */
/* What the parts of stress_test share. Each thread has its own @random. */
#ifndef GEMGL_KSELFTEST_RANDOM_H
#define GEMGL_KSELFTEST_RANDOM_H

#include "helpers.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define ONE_OF(random, ...)                                \
	({                                                 \
		const uint64_t values[] = { __VA_ARGS__ }; \
		values[below(random, COUNT(values))];      \
	})

/* Framebuffers are at most this wide and high, and modes usually are. */
#define SIDE 48
#define BUFFER_SIZE (5 * PAGE)

struct action {
	const char *name;
	/* Makes one call, or a few. */
	int (*run)(uint64_t *random);
	uint32_t weight;
};

/* clang-format off */
#define ACTION(name, weight) { #name, do_##name, weight }
/* clang-format on */

struct action_set {
	/* Each list ends with zero. EINTR is always possible. */
	const struct action *actions;
	const int *possible_errors;
	/* For each action, in all processes. */
	struct tally *tallies;
};

uint32_t below(uint64_t *random, uint32_t bound);
/* Maps that range of @fd for a moment, and writes to each page. */
int touch(int fd, uint64_t offset, size_t size);

/* Call this once, before any fork. */
void action_set_init(struct action_set *set);
/* Picks an action. Ends the test if its result is not a possible one. */
void action_set_run(struct action_set *set, uint64_t *random);
/* Prints how often each action was tried and accepted. */
void action_set_report(const struct action_set *set);

/* Sends this thread a harmless signal, at once or up to @most_us from now. */
void signal_soon(uint64_t *random, uint32_t most_us);

#endif
