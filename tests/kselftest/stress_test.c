// SPDX-License-Identifier: MIT
/*
 * Processes and threads race random calls on clients that they share, guessing
 * each other's handles. A debug kernel is the judge; the test itself checks the
 * error codes, and the counters at the end of each round.
 *
 * GEMGL_STRESS_SEED picks the calls. GEMGL_STRESS_SECONDS repeats the round,
 * with the following seeds, for that long.
 */
#include <pthread.h>

#include "lib/fixture.h"
#include "lib/kms.h"
#include "lib/random_kms.h"

#define PROCESSES 3
#define THREADS 3
#define CALLS 400
#define HANDLES 24

struct worker {
	pthread_t thread;
	uint64_t random;
	/* All processes share the first two, a process's threads the third. */
	int fds[4];
	int foreign_dma_buf;
	struct path node;
	struct path list;
};

static uint32_t below(struct worker *worker, uint32_t bound)
{
	return next_random(&worker->random) % bound;
}

static int any_client(struct worker *worker)
{
	return worker->fds[below(worker, ARRAY_SIZE(worker->fds))];
}

static uint32_t any_handle(struct worker *worker)
{
	return below(worker, HANDLES);
}

static int do_create(struct worker *worker, int fd)
{
	/* Keeps the handles among those that the others guess. */
	if (query(fd).client_handles >= HANDLES)
		return 0;
	return try_create(fd, below(worker, 2 << below(worker, 19)),
			  below(worker, 4) ? below(worker, 4) : CHARGE);
}

static int do_close(struct worker *worker, int fd)
{
	return gem_close(fd, any_handle(worker));
}

static int do_close_batch(struct worker *worker, int fd)
{
	uint32_t handles[4];

	for (size_t i = 0; i < ARRAY_SIZE(handles); i++)
		handles[i] = any_handle(worker);
	return close_batch(fd, handles, below(worker, 5), NULL);
}

static int do_label(struct worker *worker, int fd)
{
	static const char text[300];

	return set_label(fd, any_handle(worker), text,
			 below(worker, sizeof(text)));
}

static int touch(int fd, uint64_t offset, size_t size)
{
	uint8_t *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED,
			      fd, offset);

	if (bytes == MAP_FAILED)
		return -errno;
	for (size_t at = 0; at < size; at += PAGE)
		bytes[at]++;
	return munmap(bytes, size);
}

static int do_share(struct worker *worker, int fd)
{
	int dma_buf = export_handle(fd, any_handle(worker));
	int ret;

	if (dma_buf < 0)
		return dma_buf;
	ret = import_dma_buf(any_client(worker), dma_buf);
	MUST(!touch(dma_buf, 0, PAGE));
	close(dma_buf);
	return ret;
}

static int do_import_foreign(struct worker *worker, int fd)
{
	return import_dma_buf(fd, worker->foreign_dma_buf);
}

static int do_flink(struct worker *worker, int fd)
{
	int name = flink(fd, any_handle(worker));

	return name < 0 ? name : open_flink(any_client(worker), name);
}

static int do_map_heap(struct worker *worker, int fd)
{
	return touch(fd, query(fd).heap_mmap_offset + below(worker, 256) * PAGE,
		     8 * PAGE);
}

static int do_map_shareable(struct worker *worker, int fd)
{
	struct drm_gemgl_mmap_offset args = { .handle = any_handle(worker) };

	return call(fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &args) ?:
		       touch(fd, args.offset, PAGE);
}

static int do_framebuffer(struct worker *worker, int fd)
{
	int fb = add_fb(fd, any_handle(worker), 16, 16, DRM_FORMAT_XRGB8888);

	return fb < 0 ? fb : drmModeRmFB(fd, fb);
}

/* Up to all of the VRAM, for a moment. */
static int do_large_charge(struct worker *worker, int fd)
{
	struct drm_gemgl_create args = {
		.size = query(fd).vram_size >> below(worker, 3), .flags = CHARGE
	};

	args.size += below(worker, 3) - 1ll;
	args.flags |= below(worker, 4) ? 0 : below(worker, 16);
	return call(fd, DRM_IOCTL_GEMGL_CREATE, &args) ?:
		       gem_close(fd, args.handle);
}

/* Short, since a commit or a close may have to sit it out. */
static int do_hold_fence(struct worker *worker, int fd)
{
	uint32_t timeout_ms = below(worker, 16) ? 1 + below(worker, 30) :
						  DRM_GEMGL_FENCE_MAX_MS + 1;
	int ret = attach_fence(fd, any_handle(worker), below(worker, 3),
			       timeout_ms);

	return ret == -EBUSY ? 0 : ret;
}

static int do_signal_fence(struct worker *worker, int fd)
{
	int ret = signal_fence(fd, below(worker, 4));

	return ret == -ETIMEDOUT ? 0 : ret;
}

static int do_set_modes(struct worker *worker, int fd)
{
	for (int i = 0; i < 3; i++)
		random_kms_call(&worker->random);
	return 0;
}

static int do_observe(struct worker *worker, int fd)
{
	struct drm_gemgl_query usage;

	free(read_text(worker->list.text));
	MUST(fdinfo(fd, "drm-shared-memory") <= query(fd).vram_size);
	usage = query(fd);
	MUST(usage.client_image_handles <= usage.client_handles);
	MUST(usage.client_image_bytes + usage.client_foreign_bytes <=
	     usage.client_bytes);
	return 0;
}

static int do_limit(struct worker *worker, int fd)
{
	return set_limit(worker->fds[3], below(worker, MIB(2)));
}

static int do_reopen(struct worker *worker, int fd)
{
	close(worker->fds[3]);
	worker->fds[3] = open(worker->node.text, O_RDWR);
	return worker->fds[3] < 0 ? -errno : 0;
}

static int do_fork(struct worker *worker, int fd)
{
	pid_t child = fork();

	if (!child) {
		do_create(worker, fd);
		do_share(worker, fd);
		_exit(0);
	}
	MUST(wait_for(child) == 0);
	return 0;
}

static int do_reclaim(struct worker *worker, int fd)
{
	return below(worker, 20) ? 0 :
				   write_text("/proc/sys/vm/drop_caches", "2");
}

static const struct {
	int (*run)(struct worker *worker, int fd);
	uint32_t percent;
} actions[] = {
	{ do_large_charge, 1 }, { do_set_modes, 13 },	  { do_create, 20 },
	{ do_close, 13 },	{ do_close_batch, 6 },	  { do_label, 3 },
	{ do_share, 9 },	{ do_import_foreign, 2 }, { do_flink, 5 },
	{ do_map_heap, 5 },	{ do_map_shareable, 6 },  { do_framebuffer, 4 },
	{ do_observe, 2 },	{ do_limit, 1 },	  { do_reopen, 2 },
	{ do_fork, 1 },		{ do_reclaim, 1 },	  { do_hold_fence, 4 },
	{ do_signal_fence, 2 },
};

static void *work(void *data)
{
	struct worker *worker = data;

	worker->fds[3] = open(worker->node.text, O_RDWR);
	for (uint32_t i = 0, calls = scaled(CALLS); i < calls; i++) {
		uint32_t pick = below(worker, 100);
		size_t action = 0;
		int ret;

		while (pick >= actions[action].percent)
			pick -= actions[action++].percent;
		ret = actions[action].run(worker, any_client(worker));
		errno = -ret;
		MUST(ret >= 0 || ret == -EINVAL || ret == -ENOENT ||
		     ret == -ENOSPC || ret == -E2BIG || ret == -EACCES ||
		     ret == -EPERM);
	}
	return NULL;
}

static _Noreturn void run_process(struct worker model)
{
	struct worker workers[THREADS];

	model.fds[2] = open_client();
	for (int i = 0; i < THREADS; i++) {
		workers[i] = model;
		workers[i].random = next_random(&model.random);
		MUST(!pthread_create(&workers[i].thread, NULL, work,
				     &workers[i]));
	}
	/* The last thread is still at work when its process exits. */
	for (int i = 0; i < THREADS - 1; i++)
		pthread_join(workers[i].thread, NULL);
	_exit(0);
}

/* A process can end between adding a framebuffer and removing it. */
static int remove_framebuffers(int fd)
{
	drmModeRes *resources = drmModeGetResources(fd);
	int count;

	MUST(resources);
	count = resources->count_fbs;
	for (int i = 0; i < count; i++)
		MUST(!drmModeRmFB(fd, resources->fbs[i]));
	drmModeFreeResources(resources);
	return count;
}

static int read_crcs_until_the_end_of(pid_t child, uint64_t *random)
{
	siginfo_t ended = {};

	while (!waitid(P_PID, child, &ended, WEXITED | WNOHANG | WNOWAIT) &&
	       !ended.si_pid) {
		random_kms_read_crcs(random);
		usleep(100000);
	}
	return wait_for(child);
}

FIXTURE(stress)
{
	int fd;
	int other;
};

FIXTURE_SETUP(stress)
{
	ASSERT_EQ(0, reload("display=1 outputs=2 overlays=3"));
	self->fd = open_node("gemgl", PRIMARY_NODE);
	self->other = open_node("gemgl", PRIMARY_NODE);
}

FIXTURE_TEARDOWN_PARENT(stress)
{
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
	EXPECT_EQ(0, reload("display=1"));
}

TEST_F_TIMEOUT(stress, random_calls, 24 * 3600)
{
	double end = seconds() + env_number("GEMGL_STRESS_SECONDS", 0);
	uint64_t seed = env_number("GEMGL_STRESS_SEED", 1), first = seed;
	int framebuffers = 0;
	int vgem = open_other_driver("vgem");
	struct worker model = {
		.fds = { self->fd, self->other },
		.foreign_dma_buf = export_handle(
			vgem, create_dumb(vgem, 32, 32, 32).handle),
		.node = node_path("gemgl", PRIMARY_NODE),
		.list = debugfs_path("gemgl_objects"),
	};

	random_kms_init(self->fd);
	do {
		pid_t children[PROCESSES];

		for (int i = 0; i < PROCESSES; i++) {
			model.random = seed * PROCESSES + i;
			children[i] = fork();
			if (!children[i])
				run_process(model);
		}
		for (int i = 0; i < PROCESSES; i++)
			ASSERT_EQ(0, read_crcs_until_the_end_of(children[i],
								&model.random))
		TH_LOG("seed %llu", (unsigned long long)seed);

		random_kms_tidy();
		for (int i = 0; i < 2; i++) {
			for (uint32_t handle = 1;
			     query(model.fds[i]).client_handles &&
			     handle < 1000;
			     handle++)
				gem_close(model.fds[i], handle);
			for (uint32_t id = 1; id < 100; id++)
				signal_fence(model.fds[i], id);
			framebuffers += remove_framebuffers(model.fds[i]);
			EXPECT_HOLDS(model.fds[i], 0, 0);
			EXPECT_EQ(0, fdinfo(model.fds[i], "drm-shared-memory"));
			EXPECT_EQ(0, fdinfo(model.fds[i], "gemgl-image-bytes"));
			EXPECT_EQ(0,
				  fdinfo(model.fds[i], "gemgl-image-handles"));
		}
		ASSERT_TRUE(EVENTUALLY(vram_used() == 0))
		TH_LOG("seed %llu", (unsigned long long)seed);
		seed++;
	} while (seconds() < end);

	random_kms_report();
	TH_LOG("%llu rounds; they left %d framebuffers",
	       (unsigned long long)(seed - first), framebuffers);
}

TEST_HARNESS_MAIN
