# SPDX-License-Identifier: GPL-2.0 OR MIT
# make -C /lib/modules/$(uname -r)/build M=$PWD

obj-m += gemgl.o

gemgl-y := \
	kernel/gemgl_allocator.o \
	kernel/gemgl_charge.o \
	kernel/gemgl_client.o \
	kernel/gemgl_debugfs.o \
	kernel/gemgl_drv.o \
	kernel/gemgl_heap.o \
	kernel/gemgl_ioctl.o \
	kernel/gemgl_private.o \
	kernel/gemgl_reclaim.o \
	kernel/gemgl_shareable.o \
	kernel/gemgl_trace.o \
	kernel/display/gemgl_blank.o \
	kernel/display/gemgl_connector.o \
	kernel/display/gemgl_crtc.o \
	kernel/display/gemgl_display.o \
	kernel/display/gemgl_fb.o \
	kernel/display/gemgl_plane.o

# define_trace.h finds gemgl_trace.h through the include path.
ccflags-y := -I$(src)/include/uapi -I$(src)/kernel
