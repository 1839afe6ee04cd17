// SPDX-License-Identifier: MIT
#include "kms.h"
#include "random_memory.h"
#include "random_sync.h"

#define HANDLES 24

static int shared_clients[2], process_client;
static __thread int thread_client;
static struct path node, list;

static int any_client(uint64_t *random)
{
	return ONE_OF(random, shared_clients[0], shared_clients[1],
		      process_client, thread_client);
}

static uint32_t any_handle(uint64_t *random)
{
	return below(random, HANDLES);
}

static int do_create(uint64_t *random)
{
	int fd = any_client(random);

	/* Keeps the handles among those that the others guess. */
	if (query(fd).client_handles >= HANDLES)
		return 0;
	return try_create(fd, below(random, 2 << below(random, 19)),
			  below(random, 4) ? below(random, 4) : CHARGE);
}

static int do_close(uint64_t *random)
{
	int fd = any_client(random);

	return gem_close(fd, any_handle(random));
}

static int do_close_batch(uint64_t *random)
{
	int fd = any_client(random);
	uint32_t handles[4];

	for (size_t i = 0; i < COUNT(handles); i++)
		handles[i] = any_handle(random);
	return close_batch(fd, handles, below(random, 5), NULL);
}

static int do_label(uint64_t *random)
{
	int fd = any_client(random);
	static const char text[300];

	return set_label(fd, any_handle(random), text,
			 below(random, sizeof(text)));
}

static int do_share(uint64_t *random)
{
	int fd = any_client(random);
	int dma_buf = export_handle(fd, any_handle(random));
	int ret;

	if (dma_buf < 0)
		return dma_buf;
	ret = import_dma_buf(any_client(random), dma_buf);
	MUST(!touch(dma_buf, 0, PAGE));
	close(dma_buf);
	return ret;
}

static int do_import(uint64_t *random)
{
	int fd = any_client(random);

	return import_dma_buf(fd, any_dma_buf(random));
}

static int do_flink(uint64_t *random)
{
	int fd = any_client(random);
	int name = flink(fd, any_handle(random));

	return name < 0 ? name : open_flink(any_client(random), name);
}

static int do_map_heap(uint64_t *random)
{
	int fd = any_client(random);

	return touch(fd, query(fd).heap_mmap_offset + below(random, 256) * PAGE,
		     8 * PAGE);
}

static int do_map_shareable(uint64_t *random)
{
	int fd = any_client(random);
	struct drm_gemgl_mmap_offset args = { .handle = any_handle(random) };

	return call(fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &args) ?:
		       touch(fd, args.offset, PAGE);
}

/* The render node's are the driver's own, and so is the mapping of an import. */
static int do_dumb(uint64_t *random)
{
	int fd = below(random, 2) ? process_client : any_client(random);
	struct drm_mode_create_dumb dumb = { .width = below(random, 100),
					     .height = below(random, 100),
					     .bpp = below(random, 65) };
	struct drm_mode_destroy_dumb destroy = { .handle = any_handle(random) };
	struct drm_mode_map_dumb args = { .handle = any_handle(random) };

	if (below(random, 2))
		return call(fd, DRM_IOCTL_MODE_MAP_DUMB, &args) ?:
			       touch(fd, args.offset, PAGE);
	if (below(random, 2) || query(fd).client_handles >= HANDLES)
		return call(fd, DRM_IOCTL_MODE_DESTROY_DUMB, &destroy);
	return call(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
}

static int do_framebuffer(uint64_t *random)
{
	int fd = any_client(random);
	int fb = add_fb(fd, any_handle(random), 16, 16, DRM_FORMAT_XRGB8888);

	return fb < 0 ? fb : drmModeRmFB(fd, fb);
}

/* Up to all of the VRAM, for a moment. */
static int do_large_charge(uint64_t *random)
{
	int fd = any_client(random);
	struct drm_gemgl_create args = {
		.size = query(fd).vram_size >> below(random, 3), .flags = CHARGE
	};

	args.size += below(random, 3) - 1ll;
	args.flags |= below(random, 4) ? 0 : below(random, 16);
	return call(fd, DRM_IOCTL_GEMGL_CREATE, &args) ?:
		       gem_close(fd, args.handle);
}

static int do_hold_fence(uint64_t *random)
{
	int fd = any_client(random);
	uint32_t timeout_ms = below(random, 16) ? any_fence_timeout(random) :
						  DRM_GEMGL_FENCE_MAX_MS + 1;
	int ret = attach_fence(fd, any_handle(random), below(random, 3),
			       timeout_ms);

	return ret == -EBUSY ? 0 : ret;
}

static int do_signal_fence(uint64_t *random)
{
	int fd = any_client(random);
	int ret = signal_fence(fd, below(random, 4));

	return ret == -ETIMEDOUT ? 0 : ret;
}

static int do_observe(uint64_t *random)
{
	int fd = any_client(random);
	struct drm_gemgl_query usage;

	free(read_text(list.text));
	MUST(fdinfo(fd, "drm-shared-memory") <= query(fd).vram_size);
	usage = query(fd);
	MUST(usage.client_image_handles <= usage.client_handles);
	MUST(usage.client_image_bytes + usage.client_foreign_bytes <=
	     usage.client_bytes);
	return 0;
}

static int do_limit(uint64_t *random)
{
	return set_limit(thread_client, below(random, MIB(2)));
}

static int do_reopen(uint64_t *random)
{
	close(thread_client);
	thread_client = open(node.text, O_RDWR);
	return thread_client < 0 ? -errno : 0;
}

static int do_fork(uint64_t *random)
{
	pid_t child = fork();

	if (!child) {
		do_create(random);
		do_share(random);
		_exit(0);
	}
	MUST(wait_for(child) == 0);
	return 0;
}

static int do_reclaim(uint64_t *random)
{
	return below(random, 20) ? 0 :
				   write_text("/proc/sys/vm/drop_caches", "2");
}

static const struct action actions[] = {
	ACTION(create, 20),	  ACTION(close, 13),
	ACTION(close_batch, 6),	  ACTION(large_charge, 1),
	ACTION(label, 3),	  ACTION(share, 9),
	ACTION(flink, 5),	  ACTION(map_heap, 5),
	ACTION(map_shareable, 6), ACTION(dumb, 6),
	ACTION(framebuffer, 4),	  ACTION(observe, 2),
	ACTION(limit, 1),	  ACTION(reopen, 2),
	ACTION(fork, 1),	  ACTION(reclaim, 1),
	ACTION(hold_fence, 4),	  ACTION(signal_fence, 2),
	ACTION(import, 2),	  {},
};

struct action_set memory_actions = {
	.actions = actions,
	.possible_errors = (const int[]){ EINVAL, ENOENT, ENOSPC, E2BIG, EACCES,
					  EPERM, 0 },
};

void random_memory_init(int first, int second)
{
	shared_clients[0] = first;
	shared_clients[1] = second;
	node = node_path("gemgl", PRIMARY_NODE);
	list = debugfs_path("gemgl_objects");
}

void random_memory_start_process(void)
{
	process_client = open_client();
}

void random_memory_start_thread(void)
{
	thread_client = open(node.text, O_RDWR);
	MUST(thread_client >= 0);
}
