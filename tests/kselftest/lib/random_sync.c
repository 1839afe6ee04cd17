// SPDX-License-Identifier: MIT
#include <linux/dma-buf.h>
#include <linux/sync_file.h>
#include <poll.h>

#include "random_sync.h"

int random_dma_bufs[DMA_BUFS];
int random_sync_files[SYNC_FILES];

static int fd;
static struct path second_node;
static _Atomic uint32_t *longest_fence_ms;

int any_dma_buf(uint64_t *random)
{
	return random_dma_bufs[below(random, DMA_BUFS)];
}

int any_sync_file(uint64_t *random)
{
	return random_sync_files[below(random, SYNC_FILES)];
}

uint32_t any_fence_timeout(uint64_t *random)
{
	return 1 + below(random, *longest_fence_ms);
}

void hold_fences_longer(void)
{
	*longest_fence_ms = 1500;
}

static uint32_t any_access(uint64_t *random)
{
	return ONE_OF(random, DMA_BUF_SYNC_READ, DMA_BUF_SYNC_WRITE,
		      DMA_BUF_SYNC_RW);
}

static int export_fences(int dma_buf, uint32_t access)
{
	struct dma_buf_export_sync_file args = { .flags = access };

	return call(dma_buf, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &args) ?: args.fd;
}

static int import_fence(uint64_t *random, int sync_file)
{
	struct dma_buf_import_sync_file args = { .flags = any_access(random),
						 .fd = sync_file };

	return call(any_dma_buf(random), DMA_BUF_IOCTL_IMPORT_SYNC_FILE, &args);
}

void check_fence(int sync_file)
{
	struct sync_file_info info = {};

	MUST(!call(sync_file, SYNC_IOC_FILE_INFO, &info));
	errno = -info.status;
	/* A busy machine may not compose a frame in time. */
	MUST(info.status >= 0 || info.status == -ETIMEDOUT);
}

void wait_for_fence(int sync_file)
{
	struct pollfd signalled = { .fd = sync_file, .events = POLLIN };

	while (poll(&signalled, 1, -1) != 1)
		MUST(errno == EINTR);
}

/* The descriptors never close, so that other threads can use them meanwhile. */
static int store_fence(uint64_t *random, int sync_file)
{
	if (sync_file < 0)
		return sync_file;

	MUST(dup2(sync_file, any_sync_file(random)) >= 0);
	return close(sync_file);
}

void keep_fence(uint64_t *random, int sync_file)
{
	if (sync_file < 0)
		return;

	/* As a compositor does, for those who rely on implicit fences. */
	for (int i = below(random, 3); i; i--)
		MUST(!import_fence(random, sync_file));
	check_fence(sync_file);
	store_fence(random, sync_file);
}

static int do_export_sync_file(uint64_t *random)
{
	int dma_buf = any_dma_buf(random);

	return store_fence(random, export_fences(dma_buf, any_access(random)));
}

static int do_import_sync_file(uint64_t *random)
{
	return import_fence(random, any_sync_file(random));
}

static int do_merge_sync_files(uint64_t *random)
{
	struct sync_merge_data args = { .fd2 = any_sync_file(random) };
	int ret = call(any_sync_file(random), SYNC_IOC_MERGE, &args);

	return store_fence(random, ret ?: args.fence);
}

static int do_wait_for_sync_file(uint64_t *random)
{
	int sync_file = any_sync_file(random);

	wait_for_fence(sync_file);
	check_fence(sync_file);
	return 0;
}

/* It signals by itself. Another thread may close the handle at any time. */
static int do_fence_dma_buf(uint64_t *random)
{
	int handle = import_dma_buf(fd, any_dma_buf(random));
	uint32_t flags = below(random, 2) ? DRM_GEMGL_FENCE_WRITE : 0;

	if (handle < 0)
		return handle;
	return attach_fence(fd, handle, flags, any_fence_timeout(random));
}

static int do_access_dma_buf(uint64_t *random)
{
	struct dma_buf_sync args = { .flags = any_access(random) };
	int dma_buf = any_dma_buf(random);
	int ret = call(dma_buf, DMA_BUF_IOCTL_SYNC, &args);

	if (ret)
		return ret;
	MUST(!touch(dma_buf, 0, BUFFER_SIZE));
	args.flags |= DMA_BUF_SYNC_END;
	return call(dma_buf, DMA_BUF_IOCTL_SYNC, &args);
}

static int touch_import(int client, int dma_buf)
{
	struct drm_mode_map_dumb args = {};
	int ret = import_dma_buf(client, dma_buf);

	if (ret < 0)
		return ret;
	args.handle = ret;
	ret = call(client, DRM_IOCTL_MODE_MAP_DUMB, &args);
	return ret ?: touch(client, args.offset, BUFFER_SIZE);
}

/* That device can be unbound at any time. */
static int do_map_on_second_device(uint64_t *random)
{
	int client = open(second_node.text, O_RDWR);
	int ret = client < 0 ? -errno :
			       touch_import(client, any_dma_buf(random));

	close(client);
	return ret == -ENODEV ? -ENOENT : ret;
}

static const struct action actions[] = {
	ACTION(export_sync_file, 2),	 ACTION(import_sync_file, 2),
	ACTION(merge_sync_files, 1),	 ACTION(wait_for_sync_file, 1),
	ACTION(fence_dma_buf, 5),	 ACTION(access_dma_buf, 1),
	ACTION(map_on_second_device, 2), {},
};

struct action_set sync_actions = {
	.actions = actions,
	.possible_errors = (const int[]){ EINVAL, ENOENT, EBUSY, ENOSPC, 0 },
};

/*
 * udmabuf makes a scatter table at the first access, under no lock. If two
 * accesses are the first, Linux 6.12 leaks one table.
 */
static int accessed_udmabuf(void)
{
	struct dma_buf_sync args = { .flags = DMA_BUF_SYNC_RW };
	int dma_buf = udmabuf_dma_buf(BUFFER_SIZE);

	MUST(!call(dma_buf, DMA_BUF_IOCTL_SYNC, &args));
	args.flags |= DMA_BUF_SYNC_END;
	MUST(!call(dma_buf, DMA_BUF_IOCTL_SYNC, &args));
	return dma_buf;
}

static int second_device_dma_buf(void)
{
	int client = open_node(SECOND_DEVICE, RENDER_NODE);
	int dma_buf = export_handle(
		client, create(client, BUFFER_SIZE, SHAREABLE).handle);

	close(client);
	return dma_buf;
}

void random_sync_init(int client)
{
	bool has_udmabuf = !access("/dev/udmabuf", F_OK);
	uint32_t handle = create(client, BUFFER_SIZE, SHAREABLE).handle;

	fd = client;
	second_node = node_path(SECOND_DEVICE, RENDER_NODE);
	longest_fence_ms = map_for_children(sizeof(*longest_fence_ms));
	*longest_fence_ms = 30;

	random_dma_bufs[0] = export_handle(fd, handle);
	random_dma_bufs[1] = has_udmabuf ? accessed_udmabuf() :
					   vgem_dma_buf(BUFFER_SIZE);
	random_dma_bufs[2] = second_device_dma_buf();
	for (int i = 3; i < DMA_BUFS; i++)
		random_dma_bufs[i] = vgem_dma_buf(BUFFER_SIZE);
	for (int i = 0; i < DMA_BUFS; i++)
		MUST(random_dma_bufs[i] >= 0);

	for (int i = 0; i < SYNC_FILES; i++) {
		random_sync_files[i] =
			export_fences(random_dma_bufs[0], DMA_BUF_SYNC_READ);
		MUST(random_sync_files[i] >= 0);
	}
}
