/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The VRAM: a budget that all clients share. */
#ifndef GEMGL_VRAM_H
#define GEMGL_VRAM_H

#include <linux/atomic.h>
#include <linux/errno.h>

struct gemgl_vram {
	u64 size;
	atomic64_t used;
};

static inline int gemgl_vram_charge(struct gemgl_vram *vram, u64 size)
{
	s64 used = atomic64_read(&vram->used);

	do {
		if (used + size > vram->size)
			return -ENOSPC;
	} while (!atomic64_try_cmpxchg(&vram->used, &used, used + size));

	return 0;
}

static inline void gemgl_vram_uncharge(struct gemgl_vram *vram, u64 size)
{
	atomic64_sub(size, &vram->used);
}

static inline u64 gemgl_vram_used(const struct gemgl_vram *vram)
{
	return atomic64_read(&vram->used);
}

#endif /* GEMGL_VRAM_H */
