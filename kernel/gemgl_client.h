/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_CLIENT_H
#define GEMGL_CLIENT_H

#include <linux/sched.h>

#include <drm/drm_file.h>

#include "gemgl_device.h"
#include "gemgl_fence.h"
#include "heap/gemgl_heap.h"

struct drm_gem_object;
struct seq_file;
struct vm_area_struct;

/* Above the DRM core's mmap offsets, and within reach of a 32-bit mmap2(). */
#define GEMGL_HEAP_MMAP_OFFSET BIT_ULL(41)
/* Where the largest heap ends. */
#define GEMGL_IMPORT_MMAP_OFFSET (3 * GEMGL_HEAP_MMAP_OFFSET)

/* An open DRM file. It outlives all of its handles. */
struct gemgl_client {
	struct gemgl_device *gdev;
	struct gemgl_heap *heap;
	struct gemgl_reclaim *reclaim;
	struct gemgl_fences fences;
	struct drm_file *file;
	u64 id;
	/* In &gemgl_device.clients, until the file begins to close. */
	struct rb_node node;

	/* Who opened the file. */
	struct pid *pid;
	char comm[TASK_COMM_LEN];

	/* With lock_handles, held through each ioctl that makes or ends a handle. */
	struct mutex handle_lock;

	/* Guarded by the heap's lock, which a private object needs anyway. */
	u64 limit;
	u32 handles;
	/* Each object counts once, however many handles it has here. */
	u64 vram_bytes;
	u64 foreign_bytes;
	/* The part of those two that others can reach. */
	u64 shared_bytes;
	/* The part of @handles and @vram_bytes that is charges. */
	u32 image_handles;
	u64 image_bytes;
};

/* The counters at one moment. */
struct gemgl_usage {
	u64 limit;
	u64 bytes;
	u64 shared_bytes;
	u64 foreign_bytes;
	u64 image_bytes;
	u64 cached_bytes;
	u32 handles;
	u32 image_handles;
};

/* What a handle's bytes count as. */
enum gemgl_account {
	GEMGL_BUFFER,
	GEMGL_IMAGE,
	GEMGL_FOREIGN,
};

static inline void gemgl_client_count(struct gemgl_client *client,
				      enum gemgl_account account, int handles,
				      s64 bytes)
{
	client->handles += handles;
	if (account == GEMGL_FOREIGN)
		client->foreign_bytes += bytes;
	else
		client->vram_bytes += bytes;

	if (account == GEMGL_IMAGE) {
		client->image_handles += handles;
		client->image_bytes += bytes;
	}
}

/* Count one more handle, which brings @bytes with it. */
static inline int gemgl_client_charge_locked(struct gemgl_client *client,
					     enum gemgl_account account,
					     u64 bytes)
{
	if (client->handles >= client->gdev->max_handles ||
	    (account != GEMGL_FOREIGN && bytes &&
	     client->vram_bytes + bytes > client->limit))
		return -ENOSPC;

	gemgl_client_count(client, account, 1, bytes);
	return 0;
}

static inline void gemgl_client_uncharge_locked(struct gemgl_client *client,
						enum gemgl_account account,
						u64 bytes)
{
	gemgl_client_count(client, account, -1, -bytes);
}

int gemgl_client_charge(struct gemgl_client *client, enum gemgl_account account,
			u64 bytes);
void gemgl_client_uncharge(struct gemgl_client *client,
			   enum gemgl_account account, u64 bytes);
int gemgl_client_open(struct drm_device *drm, struct drm_file *file);
int gemgl_client_release(struct inode *inode, struct file *filp);
void gemgl_client_close(struct drm_device *drm, struct drm_file *file);
struct gemgl_client *gemgl_client_from_id(struct gemgl_device *gdev, u64 id);
int gemgl_client_mmap(struct file *filp, struct vm_area_struct *vma);
int gemgl_client_lower_limit(struct gemgl_client *client, u64 limit);
void gemgl_client_add_shared(struct gemgl_client *client, s64 bytes);
struct gemgl_usage gemgl_client_usage(struct gemgl_client *client);
void gemgl_client_show_fdinfo(struct seq_file *m, struct file *filp);

#endif /* GEMGL_CLIENT_H */
