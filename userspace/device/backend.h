/* SPDX-License-Identifier: MIT */
/* What the kernel device and the embedded one each provide. */
#ifndef GEMGL_DEVICE_BACKEND_H
#define GEMGL_DEVICE_BACKEND_H

#include <stddef.h>
#include <sys/types.h>

#include "device/memory.h"
#include "util/list.h"
#include "util/lock.h"

struct device {
	const struct device_ops *ops;
	dev_t node; /* 0 for the embedded one. */
	bool own_pages;
	bool makes_sync_files;
	bool inherited; /* The parent's: this process must leave it alone. */
	/* Guards @shared, and orders the import of a handle with its close. */
	struct lock shared_lock;
	struct list shared;
};

/* An object that can leave the process. One for each handle. */
struct shared_memory {
	struct list link;
	unsigned int users; /* Each device_memory on it; device_free() drops. */
	int fd;
	uint64_t inode, filesystem; /* What tells two imports apart. */
	uint32_t handle;
	uint64_t size; /* As the device counts it. */
	bool imported;
	uint8_t *data;
	size_t length; /* Of @fd and the mapping. */
};

struct device_ops {
	const char *kind;
	void (*query)(struct device *device, struct device_counters *counters);

	struct device_pool *(*pool_create)(struct device *device);
	void (*pool_destroy)(struct device_pool *pool);
	/* Sets the memory's data, handle and zeroed. */
	int (*alloc)(struct device_pool *pool, struct device_memory *memory);
	void (*free)(struct device_pool *pool, struct device_memory *memory);

	/* Given the size, sets the fd and the handle. */
	int (*shared_create)(struct device_pool *pool,
			     struct shared_memory *shared);
	/* Given the fd and the size, sets the handle. */
	int (*shared_import)(struct device *device,
			     struct shared_memory *shared);
	void (*shared_close)(struct device *device,
			     struct shared_memory *shared);

	/* Given the size, sets the handle. EOPNOTSUPP if there are no charges. */
	int (*charge)(struct device *device, struct device_charge *charge);
	void (*uncharge)(struct device *device,
			 const struct device_charge *charge);

	/* The rest may be NULL. */
	void (*close_unclosed)(
		struct device_pool *pool); /* Empties the count. */
	void (*label)(struct device *device, uint32_t handle,
		      const char *label);
	void (*sync)(int fd, bool begin);
	int (*make_sync_file)(struct device *device);
};

#endif
