// SPDX-License-Identifier: GPL-2.0 OR MIT

/**
 * DOC: The heap
 *
 * A heap is one sparse shmem file and an allocator for ranges of it. Freed
 * pages stay in the file and in the client's page tables, which saves a fault
 * and a clearing for each one that is used again. The structures of freed objects
 * stay too, as spares for the next ones: they are larger than a small buffer.
 * gemgl_reclaim.c decides when both go.
 *
 * Programs often free a small buffer and ask for the same again. So the last
 * small range that was freed is kept back, to be handed out as it is. Anything
 * else that is done with the heap first flushes it to the allocator.
 */

#include <linux/file.h>
#include <linux/shmem_fs.h>

#include "gemgl_compat.h"
#include "gemgl_heap.h"

/* Left free at the end, for a client that maps beyond its last object. */
#define GEMGL_HEAP_SLACK SZ_64M

static void gemgl_heap_purge(struct gemgl_allocator *alloc, pgoff_t first,
			     pgoff_t end)
{
	struct gemgl_heap *heap =
		container_of(alloc, struct gemgl_heap, allocator);
	u64 start = (u64)first << PAGE_SHIFT;
	u64 size = (u64)(end - first) << PAGE_SHIFT;

	/* Truncation would unmap them too, but with a TLB flush for each. */
	unmap_mapping_range(heap->shmem->f_mapping, start, size, 0);
	shmem_truncate_range(file_inode(heap->shmem), start, start + size - 1);
}

/* Gives up to @most back to the system. Returns whether anything stays. */
bool gemgl_heap_trim(struct gemgl_heap *heap, struct gemgl_cached most)
{
	bool left;

	mutex_lock(&heap->lock);
	gemgl_heap_flush(heap);
	gemgl_allocator_trim(&heap->allocator, most.pages);
	for (; most.spares && heap->spares; most.spares--) {
		drm_gem_object_put(&gemgl_heap_take_spare(heap)->gem);
		cond_resched();
	}
	left = heap->allocator.cached || heap->spares;
	mutex_unlock(&heap->lock);

	return left;
}

/* The least that has been cached since the last call. */
struct gemgl_cached gemgl_heap_take_low(struct gemgl_heap *heap)
{
	struct gemgl_cached low;

	mutex_lock(&heap->lock);
	gemgl_heap_flush(heap);
	low.pages = gemgl_allocator_take_low(&heap->allocator);
	low.spares = heap->spare_low;
	heap->spare_low = heap->spare_count;
	mutex_unlock(&heap->lock);

	return low;
}

/* Pages of an object that was never touched were never there to be kept. */
u64 gemgl_heap_cached_bytes(struct gemgl_heap *heap)
{
	unsigned long cached;

	gemgl_heap_flush(heap);
	cached = min(heap->allocator.cached,
		     READ_ONCE(heap->shmem->f_mapping->nrpages));
	return (u64)cached << PAGE_SHIFT;
}

/* The mapping is plain shmem from here on, and does not hold the DRM file. */
int gemgl_heap_mmap(struct gemgl_heap *heap, struct vm_area_struct *vma,
		    pgoff_t pgoff)
{
	pgoff_t pages = heap->size >> PAGE_SHIFT;

	if (!(vma->vm_flags & VM_MAYSHARE) || pgoff > pages ||
	    vma_pages(vma) > pages - pgoff)
		return -EINVAL;

	/* A core dump would allocate every page of a sparse window. */
	vm_flags_set(vma, VM_DONTDUMP);
	vma->vm_pgoff = pgoff;
	vma_set_file(vma, heap->shmem);
	return vfs_mmap(heap->shmem, vma);
}

struct gemgl_heap *gemgl_heap_create(u64 size)
{
	struct gemgl_heap *heap = kzalloc(sizeof(*heap), GFP_KERNEL_ACCOUNT);

	if (!heap)
		return ERR_PTR(-ENOMEM);

	heap->shmem =
		shmem_file_setup("gemgl-heap", size, GEMGL_SHMEM_NORESERVE);
	/* shmem says ENOSPC when there is no memory for the inode. */
	if (IS_ERR(heap->shmem)) {
		kfree(heap);
		return ERR_PTR(-ENOMEM);
	}

	heap->size = size;
	mutex_init(&heap->lock);
	gemgl_allocator_init(&heap->allocator, size - GEMGL_HEAP_SLACK,
			     gemgl_heap_purge);
	return heap;
}

/* All its objects must have been freed. Mappings that remain read as zero. */
void gemgl_heap_destroy(struct gemgl_heap *heap)
{
	gemgl_heap_trim(heap, (struct gemgl_cached){ .spares = ULONG_MAX });
	gemgl_heap_purge(&heap->allocator, 0, heap->size >> PAGE_SHIFT);
	gemgl_allocator_fini(&heap->allocator);
	mutex_destroy(&heap->lock);
	fput(heap->shmem);
	kfree(heap);
}
