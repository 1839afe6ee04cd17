// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Clients: their lifetime, their limit and what they report in fdinfo. */

#include <linux/seq_file.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_gem.h>

#include "gemgl_client.h"
#include "gemgl_compat.h"
#include "heap/gemgl_reclaim.h"

/*
 * Address space costs nothing, so leave enough that fragmentation and padding
 * do not use it up before the VRAM.
 */
static u64 gemgl_client_heap_size(const struct gemgl_device *gdev)
{
	u64 size = 16 * round_up(gdev->vram.size, SZ_64M) + 16 * SZ_4G;

	return min(size, GEMGL_IMPORT_MMAP_OFFSET - GEMGL_HEAP_MMAP_OFFSET);
}

static struct gemgl_client *to_gemgl_client(const struct rb_node *node)
{
	return rb_entry(node, struct gemgl_client, node);
}

static bool gemgl_client_less(struct rb_node *a, const struct rb_node *b)
{
	return to_gemgl_client(a)->id < to_gemgl_client(b)->id;
}

static void gemgl_client_list(struct gemgl_client *client)
{
	mutex_lock(&client->gdev->clients_lock);
	rb_add(&client->node, &client->gdev->clients, gemgl_client_less);
	mutex_unlock(&client->gdev->clients_lock);
}

static void gemgl_client_unlist(struct gemgl_client *client)
{
	mutex_lock(&client->gdev->clients_lock);
	if (!RB_EMPTY_NODE(&client->node))
		rb_erase(&client->node, &client->gdev->clients);
	RB_CLEAR_NODE(&client->node);
	mutex_unlock(&client->gdev->clients_lock);
}

/* The first client whose id is @id or more, or NULL. */
struct gemgl_client *gemgl_client_from_id(struct gemgl_device *gdev, u64 id)
{
	struct rb_node *node = gdev->clients.rb_node;
	struct gemgl_client *first = NULL;

	lockdep_assert_held(&gdev->clients_lock);

	while (node) {
		if (to_gemgl_client(node)->id < id) {
			node = node->rb_right;
		} else {
			first = to_gemgl_client(node);
			node = node->rb_left;
		}
	}
	return first;
}

int gemgl_client_open(struct drm_device *drm, struct drm_file *file)
{
	struct gemgl_device *gdev = to_gemgl_device(drm);
	struct gemgl_client *client;
	struct gemgl_heap *heap;

	client = kzalloc(sizeof(*client), GFP_KERNEL_ACCOUNT);
	if (!client)
		return -ENOMEM;

	heap = gemgl_heap_create(gemgl_client_heap_size(gdev));
	if (IS_ERR(heap)) {
		kfree(client);
		return PTR_ERR(heap);
	}

	client->reclaim = gemgl_reclaim_create(heap);
	if (!client->reclaim) {
		gemgl_heap_destroy(heap);
		kfree(client);
		return -ENOMEM;
	}

	client->gdev = gdev;
	client->file = file;
	client->id = gemgl_new_client_id(file);
	client->heap = heap;
	client->pid = get_pid(task_tgid(current));
	get_task_comm(client->comm, current->group_leader);
	gemgl_fences_init(&client->fences);
	mutex_init(&client->handle_lock);
	client->limit = gdev->vram.size;
	file->driver_priv = client;
	gemgl_client_list(client);

	return 0;
}

/* The fences go first: removing a framebuffer can wait for one of them. */
int gemgl_client_release(struct inode *inode, struct file *filp)
{
	struct drm_file *file = filp->private_data;
	struct gemgl_client *client = file->driver_priv;

	gemgl_fences_fini(&client->fences);
	/* The core empties the table of handles without taking its lock. */
	gemgl_client_unlist(client);
	return drm_release(inode, filp);
}

/* The DRM core has closed every handle by now. */
void gemgl_client_close(struct drm_device *drm, struct drm_file *file)
{
	struct gemgl_client *client = file->driver_priv;

	/* An open that fails comes here without a release. */
	gemgl_client_unlist(client);
	gemgl_reclaim_destroy(client->reclaim);
	gemgl_heap_destroy(client->heap);
	put_pid(client->pid);
	kfree(client);
}

int gemgl_client_mmap(struct file *filp, struct vm_area_struct *vma)
{
	const pgoff_t heap_pgoff = GEMGL_HEAP_MMAP_OFFSET >> PAGE_SHIFT;
	struct drm_file *file = filp->private_data;
	struct gemgl_client *client = file->driver_priv;

	if (vma->vm_pgoff < heap_pgoff)
		return drm_gem_mmap(filp, vma);

	if (drm_dev_is_unplugged(&client->gdev->drm))
		return -ENODEV;

	return gemgl_heap_mmap(client->heap, vma, vma->vm_pgoff - heap_pgoff);
}

int gemgl_client_charge(struct gemgl_client *client, enum gemgl_account account,
			u64 bytes)
{
	int ret;

	mutex_lock(&client->heap->lock);
	ret = gemgl_client_charge_locked(client, account, bytes);
	mutex_unlock(&client->heap->lock);

	return ret;
}

void gemgl_client_uncharge(struct gemgl_client *client,
			   enum gemgl_account account, u64 bytes)
{
	mutex_lock(&client->heap->lock);
	gemgl_client_uncharge_locked(client, account, bytes);
	mutex_unlock(&client->heap->lock);

	/* The DRM core closes a file's millions of handles without a pause. */
	cond_resched();
}

int gemgl_client_lower_limit(struct gemgl_client *client, u64 limit)
{
	int ret = 0;

	mutex_lock(&client->heap->lock);
	if (limit > client->limit)
		ret = -EPERM;
	else
		client->limit = limit;
	mutex_unlock(&client->heap->lock);

	return ret;
}

void gemgl_client_add_shared(struct gemgl_client *client, s64 bytes)
{
	mutex_lock(&client->heap->lock);
	client->shared_bytes += bytes;
	mutex_unlock(&client->heap->lock);
}

struct gemgl_usage gemgl_client_usage(struct gemgl_client *client)
{
	struct gemgl_usage usage;

	mutex_lock(&client->heap->lock);
	usage.limit = client->limit;
	usage.bytes = client->vram_bytes + client->foreign_bytes;
	usage.shared_bytes = client->shared_bytes;
	usage.foreign_bytes = client->foreign_bytes;
	usage.image_bytes = client->image_bytes;
	usage.image_handles = client->image_handles;
	usage.handles = client->handles;
	usage.cached_bytes = gemgl_heap_cached_bytes(client->heap);
	mutex_unlock(&client->heap->lock);

	return usage;
}

/*
 * See Documentation/gpu/drm-usage-stats.rst. Not drm_show_memory_stats(): that
 * rounds to pages, and walks every handle under a spinlock.
 */
void gemgl_client_show_fdinfo(struct seq_file *m, struct file *filp)
{
	struct drm_file *file = filp->private_data;
	struct gemgl_client *client = file->driver_priv;
	struct gemgl_usage usage = gemgl_client_usage(client);

	seq_printf(m, "drm-driver:\t%s\n", client->gdev->drm.driver->name);
	seq_printf(m, "drm-client-id:\t%llu\n", client->id);
	seq_printf(m, "drm-total-memory:\t%llu\n", usage.bytes);
	seq_printf(m, "drm-shared-memory:\t%llu\n", usage.shared_bytes);
	/* The driver evicts nothing and has no engine. */
	seq_printf(m, "drm-resident-memory:\t%llu\n", usage.bytes);
	seq_puts(m, "drm-purgeable-memory:\t0\n");
	seq_puts(m, "drm-active-memory:\t0\n");
	seq_printf(m, "gemgl-handles:\t%u\n", usage.handles);
	seq_printf(m, "gemgl-bytes:\t%llu\n", usage.bytes);
	seq_printf(m, "gemgl-cached-bytes:\t%llu\n", usage.cached_bytes);
	seq_printf(m, "gemgl-limit-bytes:\t%llu\n", usage.limit);
	seq_printf(m, "gemgl-image-handles:\t%u\n", usage.image_handles);
	seq_printf(m, "gemgl-image-bytes:\t%llu\n", usage.image_bytes);
	seq_printf(m, "gemgl-device:\t%u\n", client->gdev->index);
}
