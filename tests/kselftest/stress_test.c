// SPDX-License-Identifier: MIT
/*
 * Processes and threads race random calls on clients, dma-bufs and fences that
 * they share, while signals interrupt them. In a round with an even seed the
 * device is unbound under them, and in the others a second device whose buffer
 * they use. Then what is still open is closed in a random order, between
 * attempts to unload the module.
 *
 * A debug kernel is the judge. The test itself checks the error codes, the
 * counters, and that every call returns and every fence signals.
 *
 * GEMGL_STRESS_SEED picks the calls of the first round. GEMGL_STRESS_SECONDS
 * goes on after the second, with the following seeds, for that long.
 */
#include <linux/sync_file.h>
#include <poll.h>
#include <pthread.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "lib/fixture.h"
#include "lib/random_crc.h"
#include "lib/random_kms.h"
#include "lib/random_memory.h"
#include "lib/random_sync.h"
#include "lib/random_syncobj.h"

#define DRIVER "/sys/bus/platform/drivers/gemgl/"
#define PARAMETERS "devices=2 display=1 outputs=2 overlays=3"
#define PROCESSES 3
#define THREADS 3
#define CALLS 480
/* A round has hung when no call returns for this long. */
#define PATIENCE_SECONDS 100

static struct action_set *const sets[] = { &memory_actions, &sync_actions,
					   &syncobj_actions, &kms_actions,
					   &crc_actions };

/* The workers' calls in this round. */
static _Atomic uint32_t *calls_made;
/* The first is master. */
static int clients[2];
static const char *device_to_unbind;
static _Atomic bool workers_have_ended;

struct thread {
	pthread_t id;
	uint64_t random;
};

static void start_thread(struct thread *thread, void *(*run)(void *),
			 uint64_t *random)
{
	thread->random = next_random(random);
	MUST(!pthread_create(&thread->id, NULL, run, &thread->random));
}

/* Once the device is unbound any call may fail. The process keeps its files. */
static void end_thread_if_unbound(void)
{
	struct drm_gemgl_query args;

	if (call(clients[0], DRM_IOCTL_GEMGL_QUERY, &args) == -ENODEV)
		syscall(SYS_exit, 0);
}

static void use_the_display(uint64_t *random)
{
	action_set_run(below(random, 4) ? &kms_actions : &sync_actions, random);
}

static void *work(void *random)
{
	before_giving_up = end_thread_if_unbound;
	random_memory_start_thread();
	for (uint32_t i = scaled(CALLS); i; i--) {
		uint32_t pick = below(random, 6);

		if (pick < 3)
			action_set_run(&memory_actions, random);
		else if (pick == 3)
			action_set_run(&syncobj_actions, random);
		else
			use_the_display(random);
		++*calls_made;
	}
	return NULL;
}

static _Noreturn void run_worker_process(uint64_t random)
{
	struct thread threads[THREADS];

	before_giving_up = end_thread_if_unbound;
	random_memory_start_process();
	for (int i = 0; i < THREADS; i++)
		start_thread(&threads[i], work, &random);
	/* The last thread is still at work when its process exits. */
	for (int i = 0; i < THREADS - 1; i++)
		pthread_join(threads[i].id, NULL);
	_exit(0);
}

/* Gives the round's own process fences that outlive the workers. */
static void *collect_fences(void *random)
{
	before_giving_up = end_thread_if_unbound;
	while (!workers_have_ended) {
		use_the_display(random);
		usleep(5000);
	}
	return NULL;
}

static void *read_crcs(void *random)
{
	before_giving_up = end_thread_if_unbound;
	while (!workers_have_ended)
		action_set_run(&crc_actions, random);
	return NULL;
}

/* Part of the way through the workers' calls, and with commits still waiting. */
static void *unbind(void *random)
{
	uint32_t after =
		below(random, PROCESSES * (THREADS - 1) * scaled(CALLS) / 2);

	while (*calls_made < after && !workers_have_ended)
		usleep(10000);
	if (!strcmp(device_to_unbind, "gemgl")) {
		hold_fences_longer();
		usleep(below(random, 600000));
	}

	if (below(random, 4))
		signal_soon(random, 200000);
	MUST(!write_text(DRIVER "unbind", device_to_unbind));
	return NULL;
}

/* Orphans too: they would still be using the clients. */
static void wait_for_workers(void)
{
	int status;

	while (wait(&status) > 0)
		MUST(status == 0);
	workers_have_ended = true;
}

static void check_counters(int fd)
{
	for (uint32_t handle = 1; query(fd).client_handles && handle < 1000;
	     handle++)
		gem_close(fd, handle);

	MUST(!query(fd).client_handles && !query(fd).client_bytes);
	MUST(!fdinfo(fd, "drm-shared-memory"));
	MUST(!fdinfo(fd, "gemgl-image-bytes"));
	MUST(!fdinfo(fd, "gemgl-image-handles"));
}

/* Whatever kind of file it is, this runs the code of what stands behind it. */
static void use_and_close(int fd)
{
	struct pollfd ready = { .fd = fd, .events = POLLIN | POLLOUT };
	struct sync_file_info info = {};

	poll(&ready, 1, 0);
	fdinfo(fd, "flags");
	if (!call(fd, SYNC_IOC_FILE_INFO, &info))
		wait_for_fence(fd);
	MUST(!close(fd));
}

static void close_everything(uint64_t *random)
{
	int fds[COUNT(clients) + CRC_FILES + DMA_BUFS + SYNC_FILES +
		SYNCOBJ_FILES],
		*end = fds;

	end = mempcpy(end, clients, sizeof(clients));
	end = mempcpy(end, random_dma_bufs, sizeof(random_dma_bufs));
	end = mempcpy(end, random_crc_files, sizeof(random_crc_files));
	end = mempcpy(end, random_syncobj_files, sizeof(random_syncobj_files));
	memcpy(end, random_sync_files, sizeof(random_sync_files));

	/* Mostly in that order, since the first of them hold the module anyway. */
	for (size_t i = 0; i < COUNT(fds); i++) {
		size_t pick = below(random, 3) ?
				      i :
				      i + below(random, COUNT(fds) - i);
		int fd = fds[pick];

		memmove(fds + i + 1, fds + i, (pick - i) * sizeof(*fds));
		if (!below(random, 3))
			unload();
		if (below(random, 2))
			signal_soon(random, 32000);
		if (fd >= 0)
			use_and_close(fd);
	}
}

static _Noreturn void run_round(uint64_t seed)
{
	void *(*const jobs[])(void *) = { collect_fences, read_crcs, unbind };
	bool unbinds_first = seed % 2 == 0;
	struct thread threads[COUNT(jobs)];
	uint64_t random = seed;

	device_to_unbind = unbinds_first ? "gemgl" : SECOND_DEVICE;
	MUST(!prctl(PR_SET_CHILD_SUBREAPER, 1));
	for (size_t i = 0; i < COUNT(clients); i++)
		clients[i] = open_node("gemgl", PRIMARY_NODE);
	random_memory_init(clients[0], clients[1]);
	random_sync_init(clients[1]);
	random_syncobj_init(clients[0], clients[1]);
	random_kms_init(clients[0]);
	random_crc_init();

	for (int i = 0; i < PROCESSES; i++) {
		uint64_t workers_seed = next_random(&random);
		pid_t child = fork();

		MUST(child >= 0);
		if (!child)
			run_worker_process(workers_seed);
	}
	for (size_t i = 0; i < COUNT(jobs); i++)
		start_thread(&threads[i], jobs[i], &random);
	wait_for_workers();
	for (size_t i = 0; i < COUNT(jobs); i++)
		pthread_join(threads[i].id, NULL);

	for (size_t i = 0; i < COUNT(clients) && !unbinds_first; i++)
		check_counters(clients[i]);
	close_everything(&random);
	_exit(0);
}

static bool ends_without_hanging(pid_t round)
{
	double last_progress = seconds();
	siginfo_t ended = {};
	uint32_t seen = 0;

	while (!waitid(P_PID, round, &ended, WEXITED | WNOHANG | WNOWAIT) &&
	       !ended.si_pid) {
		if (seen != *calls_made) {
			seen = *calls_made;
			last_progress = seconds();
		} else if (seconds() > last_progress + PATIENCE_SECONDS) {
			/* The kernel log gets the blocked tasks. */
			write_text("/proc/sysrq-trigger", "8");
			write_text("/proc/sysrq-trigger", "w");
			return false;
		}
		usleep(50000);
	}
	return true;
}

static int bring_device_back(void)
{
	if (access(DRIVER, F_OK))
		return reload(PARAMETERS);
	if (access(DRIVER "gemgl", F_OK))
		return write_text(DRIVER "bind", "gemgl");
	if (access(DRIVER SECOND_DEVICE, F_OK))
		return write_text(DRIVER "bind", SECOND_DEVICE);
	return 0;
}

/* If the kernel dies, the test cannot say in which round. */
static void log_seed(unsigned long long seed)
{
	char line[64];

	snprintf(line, sizeof(line), "<4>stress_test: seed %llu\n", seed);
	MUST(!write_text("/dev/kmsg", line));
}

FIXTURE(stress){};

FIXTURE_SETUP(stress)
{
	ASSERT_EQ(0, reload(PARAMETERS));
	calls_made = map_for_children(sizeof(*calls_made));
	for (size_t i = 0; i < COUNT(sets); i++)
		action_set_init(sets[i]);
}

FIXTURE_TEARDOWN_PARENT(stress)
{
	EXPECT_EQ(0, reload("display=1"));
}

TEST_F_TIMEOUT(stress, random_calls, 24 * 3600)
{
	double end = seconds() + env_number("GEMGL_STRESS_SECONDS", 0);
	unsigned long long seed = env_number("GEMGL_STRESS_SEED", 1);
	int rounds;

	for (rounds = 0; rounds < 2 || seconds() < end; rounds++, seed++) {
		pid_t round;

		log_seed(seed);
		*calls_made = 0;
		round = fork();
		if (!round)
			run_round(seed);
		ASSERT_TRUE(ends_without_hanging(round))
		TH_LOG("seed %llu", seed);
		ASSERT_EQ(0, wait_for(round))
		TH_LOG("seed %llu", seed);
		ASSERT_EQ(0, bring_device_back());
		ASSERT_TRUE(EVENTUALLY(vram_used() == 0))
		TH_LOG("seed %llu", seed);
	}

	for (size_t i = 0; i < COUNT(sets); i++)
		action_set_report(sets[i]);
	TH_LOG("%d rounds", rounds);
}

TEST_HARNESS_MAIN
