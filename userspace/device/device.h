/* SPDX-License-Identifier: MIT */
/*
 * Handles and memory, on the kernel device or the embedded one.
 *
 * A process has one device. A forked child gets a new one when it first needs
 * it, and leaves what it inherited to its parent.
 * Errors are negative errno values; ENOSPC means that a limit is reached.
 */
#ifndef GEMGL_DEVICE_DEVICE_H
#define GEMGL_DEVICE_DEVICE_H

#include <sys/types.h>

#include "device/memory.h"

/*
 * Chooses and opens the device, once. False, after saying why, if there is
 * none. With @own_pages no stores share a page, and all can be mapped twice.
 */
bool device_open(bool own_pages);
/* "kernel" or "embedded". */
const char *device_kind(void);
/* The number of the DRM node that is open, or 0 on the embedded device. */
dev_t device_node(void);
/* All zero while no device is open. */
void device_query(struct device_counters *counters);

/* *@pool starts as NULL and is made, or after a fork replaced, on demand. */
int device_alloc(struct device_pool **pool, uint64_t size,
		 struct device_memory *memory);
/* The same, but it may share its pages whatever device_open() was told. */
int device_alloc_packed(struct device_pool **pool, uint64_t size,
			struct device_memory *memory);
int device_alloc_shareable(struct device_pool **pool, uint64_t size,
			   struct device_memory *memory);
int device_import(struct device_pool **pool, int fd,
		  struct device_memory *memory);
/* The handle may stay open until device_flush(). */
void device_free(struct device_memory *memory);
void device_pool_destroy(struct device_pool *pool);

void device_close_unclosed(struct device_pool *pool);

static inline void device_flush(struct device_pool *pool)
{
	if (pool && pool->unclosed)
		device_close_unclosed(pool);
}

/* Names the object for the kernel's list. NULL removes the name. */
void device_label(const struct device_memory *memory, const char *label);

/* Any thread may use these. With a module that has no charges it stays empty. */
int device_charge(uint64_t size, struct device_charge *charge);
/* Closes the handle at once, if there is one, and leaves it empty. */
void device_uncharge(struct device_charge *charge);
void device_label_charge(const struct device_charge *charge, const char *label);

/* Only the kernel device does, from the driver's version 1.3. */
bool device_makes_sync_files(void);
/* The descriptor of a new one, which is signalled. See device/sync_file.h. */
int device_make_sync_file(void);

/* These three take shared memory only. */
int device_export(const struct device_memory *memory);
/* Bracket the CPU's reads and writes, as dma-bufs require. They may nest. */
void device_begin_access(const struct device_memory *memory);
void device_end_access(const struct device_memory *memory);

#endif
