// SPDX-License-Identifier: MIT
/* The lock of util/lock.h. A lost wake-up hangs this, which the runner ends. */
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tap.h"
#include "util/lock.h"

#define THREADS 4
#define ROUNDS 200000

static struct lock lock;
static unsigned long counter; /* Guarded by the lock. */

struct waiter {
	pthread_t thread;
	atomic_bool has_lock;
	long sleeps;
	int error;
};

static long sleeps_so_far(void)
{
	struct rusage usage;

	getrusage(RUSAGE_THREAD, &usage);
	return usage.ru_nvcsw;
}

static void *wait_for_lock(void *argument)
{
	struct waiter *waiter = argument;
	long before = sleeps_so_far();

	errno = EDOM;
	lock_acquire(&lock);
	waiter->has_lock = true;
	lock_release(&lock);
	waiter->error = errno;
	waiter->sleeps = sleeps_so_far() - before;
	return NULL;
}

static void ignore_signal(int number)
{
}

static void test_waiter(void)
{
	struct waiter waiter = {};

	sigaction(SIGUSR1, &(struct sigaction){ .sa_handler = ignore_signal },
		  NULL);
	lock_acquire(&lock);
	tap_check(!lock_try(&lock), "a held lock cannot be taken");
	pthread_create(&waiter.thread, NULL, wait_for_lock, &waiter);
	while (lock.state != LOCK_AWAITED)
		sched_yield();
	usleep(100000);
	pthread_kill(waiter.thread, SIGUSR1);
	usleep(100000);
	tap_check(!waiter.has_lock, "a signal does not end the wait");
	lock_release(&lock);
	pthread_join(waiter.thread, NULL);

	/* It sleeps twice. A page fault may add a few. */
	if (!tap_check(waiter.sleeps < 20, "a waiter does not poll"))
		tap_note("it slept %ld times", waiter.sleeps);
	tap_check(waiter.error == EDOM, "waiting leaves errno alone");
}

static void *count(void *unused)
{
	for (int i = 0; i < ROUNDS; i++) {
		unsigned long seen;

		lock_acquire(&lock);
		seen = counter;
		/* Makes the others wait even where there is one CPU. */
		if (i % 4096 == 0)
			usleep(1);
		counter = seen + 1;
		lock_release(&lock);
	}
	return NULL;
}

static void test_contention(void)
{
	pthread_t threads[THREADS];

	for (int i = 0; i < THREADS; i++)
		pthread_create(&threads[i], NULL, count, NULL);
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
	tap_check(counter == (unsigned long)THREADS * ROUNDS,
		  "threads take turns, and each is woken");
	tap_check(lock_try(&lock), "the lock is free afterwards");
}

int main(void)
{
	test_waiter();
	test_contention();
	return tap_finish();
}
