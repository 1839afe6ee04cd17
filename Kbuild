# SPDX-License-Identifier: GPL-2.0 OR MIT
# make -C /lib/modules/$(uname -r)/build M=$PWD

obj-m += gemgl.o

gemgl-y := \
	kernel/gemgl_charge.o \
	kernel/gemgl_client.o \
	kernel/gemgl_debugfs.o \
	kernel/gemgl_drv.o \
	kernel/gemgl_dumb.o \
	kernel/gemgl_fence.o \
	kernel/gemgl_import.o \
	kernel/gemgl_ioctl.o \
	kernel/gemgl_private.o \
	kernel/gemgl_shareable.o \
	kernel/gemgl_sharers.o \
	kernel/gemgl_trace.o \
	kernel/heap/gemgl_allocator.o \
	kernel/heap/gemgl_heap.o \
	kernel/heap/gemgl_reclaim.o \
	kernel/composer/gemgl_blend.o \
	kernel/composer/gemgl_composer.o \
	kernel/composer/gemgl_format.o \
	kernel/composer/gemgl_pixels.o \
	kernel/composer/gemgl_scene.o \
	kernel/composer/gemgl_source.o \
	kernel/composer/gemgl_yuv.o \
	kernel/display/gemgl_blank.o \
	kernel/display/gemgl_commit.o \
	kernel/display/gemgl_connector.o \
	kernel/display/gemgl_crc.o \
	kernel/display/gemgl_crtc.o \
	kernel/display/gemgl_display.o \
	kernel/display/gemgl_fb.o \
	kernel/display/gemgl_out_fence.o \
	kernel/display/gemgl_plane.o \
	kernel/display/gemgl_scanout.o \
	kernel/display/gemgl_writeback.o

# define_trace.h finds gemgl_trace.h through the include path.
ccflags-y := -I$(src)/include/uapi -I$(src)/kernel

# For gemgl_compat.h: interfaces are found in the headers, since distributions
# backport them. $(call gemgl-has,NAME,HEADER,PATTERN) defines GEMGL_HAS_NAME.
gemgl-has = $(shell grep -qs '$(3)' $(srctree)/include/$(2) && echo -DGEMGL_HAS_$(1))

gemgl-features := \
	$(call gemgl-has,ATOMIC_COMMIT,drm/drm_atomic.h,^struct drm_atomic_commit {) \
	$(call gemgl-has,DMEM,drm/drm_drv.h,drmm_cgroup_register_region) \
	$(call gemgl-has,DMEM_INIT,linux/cgroup_dmem.h,^struct dmem_cgroup_init {) \
	$(call gemgl-has,DRIVER_DATE,drm/drm_drv.h,char .date;) \
	$(call gemgl-has,FB_FORMAT_INFO,drm/drm_modeset_helper.h,struct drm_format_info) \
	$(call gemgl-has,FENCE_RCU_OPS,linux/dma-fence.h,dma_fence_ops __rcu) \
	$(call gemgl-has,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup.struct) \
	$(call gemgl-has,LRU_LOCK_ARGUMENT,linux/list_lru.h,spinlock_t .lock.*cb_arg) \
	$(call gemgl-has,PRIVATE_FINI,drm/drm_gem.h,drm_gem_private_object_fini) \
	$(call gemgl-has,SHMEM_VMA_FLAGS,linux/shmem_fs.h,vma_flags_t flags) \
	$(call gemgl-has,VFS_MMAP,linux/fs.h,int vfs_mmap.struct)

ccflags-y += $(gemgl-features)
