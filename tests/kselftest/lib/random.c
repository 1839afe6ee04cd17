// SPDX-License-Identifier: MIT
#include <signal.h>
#include <time.h>

#include "random.h"

struct tally {
	_Atomic uint32_t tried;
	_Atomic uint32_t accepted;
};

uint32_t below(uint64_t *random, uint32_t bound)
{
	return next_random(random) % bound;
}

int touch(int fd, uint64_t offset, size_t size)
{
	uint8_t *bytes;

	/* In Linux 6.1, a signal ends the shmem helpers' wait for an object's lock. */
	do
		bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd,
			     offset);
	while (bytes == MAP_FAILED && errno == EINTR);
	if (bytes == MAP_FAILED)
		return -errno;
	for (size_t at = 0; at < size; at += PAGE)
		bytes[at]++;
	return munmap(bytes, size);
}

static size_t count_actions(const struct action_set *set)
{
	size_t count = 0;

	while (set->actions[count].name)
		count++;
	return count;
}

void action_set_init(struct action_set *set)
{
	set->tallies =
		map_for_children(count_actions(set) * sizeof(*set->tallies));
}

static bool is_possible(const struct action_set *set, int ret)
{
	for (const int *error = set->possible_errors; *error; error++)
		if (ret == -*error)
			return true;
	return ret >= 0 || ret == -EINTR;
}

void action_set_run(struct action_set *set, uint64_t *random)
{
	uint32_t total = 0, pick;
	size_t i;
	int ret;

	for (i = 0; set->actions[i].name; i++)
		total += set->actions[i].weight;
	MUST(total);
	pick = below(random, total);
	for (i = 0; pick >= set->actions[i].weight; i++)
		pick -= set->actions[i].weight;

	if (!below(random, 4))
		signal_soon(random, 32000);
	ret = set->actions[i].run(random);

	set->tallies[i].tried++;
	set->tallies[i].accepted += ret >= 0;
	if (!is_possible(set, ret)) {
		char what[64];

		snprintf(what, sizeof(what), "is_possible(%s)",
			 set->actions[i].name);
		errno = -ret;
		give_up(__FILE__, __LINE__, what);
	}
}

void action_set_report(const struct action_set *set)
{
	for (size_t i = 0; set->actions[i].name; i++)
		printf("# %s: %u of %u accepted\n", set->actions[i].name,
		       set->tallies[i].accepted, set->tallies[i].tried);
	fflush(stdout);
}

static void ignore(int signal)
{
}

/* The kernel gives up an interruptible wait whether or not the call restarts. */
static timer_t create_timer(void)
{
	struct sigaction action = { .sa_handler = ignore,
				    .sa_flags = SA_RESTART };
	struct sigevent event = { .sigev_notify = SIGEV_THREAD_ID,
				  .sigev_signo = SIGUSR1,
				  ._sigev_un._tid = gettid() };
	timer_t timer;

	MUST(!sigaction(SIGUSR1, &action, NULL));
	MUST(!timer_create(CLOCK_MONOTONIC, &event, &timer));
	return timer;
}

void signal_soon(uint64_t *random, uint32_t most_us)
{
	/* A child inherits these from the thread that forked, but not the timer. */
	static __thread timer_t timer;
	static __thread pid_t owner;
	/* Machines differ in speed, so each scale is as likely as another. */
	uint32_t us = 1 + below(random, 1 + (most_us >> below(random, 8)));
	struct itimerspec once = { .it_value = { us / 1000000,
						 us % 1000000 * 1000 } };

	if (owner != gettid()) {
		owner = gettid();
		timer = create_timer();
	}
	MUST(!timer_settime(timer, 0, &once, NULL));
}
