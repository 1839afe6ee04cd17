/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Every difference between the supported kernels, 6.1 to 7.3. The driver is
 * written for the newest, and this gives the older ones its interfaces. Kbuild
 * defines the GEMGL_HAS_* macros.
 */
#ifndef GEMGL_COMPAT_H
#define GEMGL_COMPAT_H

#include <linux/fs.h>
#include <linux/hrtimer.h>
#include <linux/list_lru.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/shmem_fs.h>
#include <linux/shrinker.h>
#include <linux/slab.h>
#include <linux/version.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_prime.h>

#define GEMGL_KERNEL_BEFORE(major, minor) \
	(KERNEL_VERSION(major, minor, 0) > LINUX_VERSION_CODE)

#define GEMGL_STABLE_FROM(major, minor, patch)                        \
	(LINUX_VERSION_CODE >= KERNEL_VERSION(major, minor, patch) && \
	 GEMGL_KERNEL_BEFORE(major, (minor) + 1))

/* Ended by "drm/gem: Fix race in drm_gem_handle_create_tail()". */
#define GEMGL_CORE_PUBLISHES_HANDLES_EARLY                              \
	(GEMGL_KERNEL_BEFORE(6, 16) && !GEMGL_STABLE_FROM(6, 1, 146) && \
	 !GEMGL_STABLE_FROM(6, 6, 99) && !GEMGL_STABLE_FROM(6, 12, 39))

#if GEMGL_KERNEL_BEFORE(6, 3)
static inline void vm_flags_set(struct vm_area_struct *vma, vm_flags_t flags)
{
	vma->vm_flags |= flags;
}

static inline void vm_flags_clear(struct vm_area_struct *vma, vm_flags_t flags)
{
	vma->vm_flags &= ~flags;
}
#endif

#if GEMGL_KERNEL_BEFORE(6, 5)
static inline u64 gemgl_new_client_id(struct drm_file *file)
{
	static atomic64_t last_id;

	return atomic64_inc_return(&last_id);
}
#else
static inline u64 gemgl_new_client_id(struct drm_file *file)
{
	return file->client_id;
}
#endif

#if GEMGL_KERNEL_BEFORE(6, 6)
#define GEMGL_COMPAT_DRIVER_OPS                           \
	.prime_handle_to_fd = drm_gem_prime_handle_to_fd, \
	.gem_prime_mmap = drm_gem_prime_mmap,
#else
#define GEMGL_COMPAT_DRIVER_OPS
#endif

#if GEMGL_KERNEL_BEFORE(6, 7)
/*
 * A module cannot reserve a shrinker's id without registering it, and a
 * list_lru needs that id first. So this one is live at once, and idle until
 * the caller replaces its callbacks.
 */
static inline unsigned long gemgl_shrink_nothing(struct shrinker *shrinker,
						 struct shrink_control *sc)
{
	return 0;
}

static inline struct shrinker *shrinker_alloc(unsigned int flags,
					      const char *name)
{
	struct shrinker *shrinker = kzalloc(sizeof(*shrinker), GFP_KERNEL);

	if (!shrinker)
		return NULL;

	shrinker->count_objects = gemgl_shrink_nothing;
	shrinker->scan_objects = gemgl_shrink_nothing;
	shrinker->flags = flags;
	if (register_shrinker(shrinker, "%s", name)) {
		kfree(shrinker);
		return NULL;
	}
	return shrinker;
}

static inline void shrinker_register(struct shrinker *shrinker)
{
}

static inline void shrinker_free(struct shrinker *shrinker)
{
	unregister_shrinker(shrinker);
	kfree(shrinker);
}
#endif

#if GEMGL_KERNEL_BEFORE(6, 8)
#define list_lru_add_obj list_lru_add
#define list_lru_del_obj list_lru_del
#endif

#if GEMGL_KERNEL_BEFORE(6, 11)
#define GEMGL_PLATFORM_REMOVE remove_new
#else
#define GEMGL_PLATFORM_REMOVE remove
#endif

#if GEMGL_KERNEL_BEFORE(6, 13)
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(name) MODULE_INFO(import_ns, name)
#endif

#ifdef FOP_UNSIGNED_OFFSET
#define GEMGL_COMPAT_FOPS .fop_flags = FOP_UNSIGNED_OFFSET,
#else
#define GEMGL_COMPAT_FOPS
#endif

#ifdef GEMGL_HAS_LRU_LOCK_ARGUMENT
#define GEMGL_LRU_WALK_ARGS struct list_lru_one *list, spinlock_t *lock
#else
#define GEMGL_LRU_WALK_ARGS struct list_lru_one *list
#endif

/* libdrm fails on an empty date. */
#ifdef GEMGL_HAS_DRIVER_DATE
#define GEMGL_COMPAT_DRIVER_DATE .date = "0",
#else
#define GEMGL_COMPAT_DRIVER_DATE
#endif

#ifndef GEMGL_HAS_HRTIMER_SETUP
static inline void
hrtimer_setup(struct hrtimer *timer,
	      enum hrtimer_restart (*function)(struct hrtimer *),
	      clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifndef GEMGL_HAS_PRIVATE_FINI
#define drm_gem_private_object_fini drm_gem_object_release
#endif

#ifndef GEMGL_HAS_VFS_MMAP
#define vfs_mmap call_mmap
#endif

#ifdef GEMGL_HAS_FB_FORMAT_INFO
#define GEMGL_FB_CREATE_ARGS(name) \
	struct drm_file *name, const struct drm_format_info *unused
#else
#define GEMGL_FB_CREATE_ARGS(name) struct drm_file *name
#define drm_helper_mode_fill_fb_struct(drm, fb, info, cmd) \
	((void)(info), drm_helper_mode_fill_fb_struct(drm, fb, cmd))
#endif

#ifdef GEMGL_HAS_SHMEM_VMA_FLAGS
#define GEMGL_SHMEM_NORESERVE mk_vma_flags(VMA_NORESERVE_BIT)
#else
#define GEMGL_SHMEM_NORESERVE VM_NORESERVE
#endif

#ifndef GEMGL_HAS_ATOMIC_COMMIT
/* A function has the structure's new name, so the macro renames it too. */
static inline int drm_atomic_state(struct drm_atomic_state *state)
{
	return drm_atomic_commit(state);
}

#define drm_atomic_commit drm_atomic_state
#define drm_atomic_commit_alloc drm_atomic_state_alloc
#define drm_atomic_commit_put drm_atomic_state_put
#endif

#ifdef GEMGL_HAS_FENCE_RCU_OPS
#define gemgl_fence_ops_of(fence) rcu_dereference_raw((fence)->ops)
#define gemgl_fence_set_ops(fence, new) RCU_INIT_POINTER((fence)->ops, new)
#else
#define gemgl_fence_ops_of(fence) ((fence)->ops)
#define gemgl_fence_set_ops(fence, new) ((fence)->ops = (new))
#endif

#ifdef GEMGL_HAS_DMEM
#include <linux/cgroup_dmem.h>
#else
struct dmem_cgroup_pool_state;
struct dmem_cgroup_region;

static inline struct dmem_cgroup_region *
drmm_cgroup_register_region(struct drm_device *drm, const char *name, u64 size)
{
	return NULL;
}

static inline int
dmem_cgroup_try_charge(struct dmem_cgroup_region *region, u64 size,
		       struct dmem_cgroup_pool_state **pool,
		       struct dmem_cgroup_pool_state **limit_pool)
{
	return 0;
}

static inline void dmem_cgroup_uncharge(struct dmem_cgroup_pool_state *pool,
					u64 size)
{
}
#endif

#ifndef GEMGL_HAS_DMEM_INIT
struct dmem_cgroup_init {
	u64 size;
};

#define drmm_cgroup_register_region(drm, name, init) \
	drmm_cgroup_register_region(drm, name, (init)->size)
#endif

#endif /* GEMGL_COMPAT_H */
