/* SPDX-License-Identifier: MIT */
/* What the device layer hands out, and what its backends fill in. */
#ifndef GEMGL_DEVICE_MEMORY_H
#define GEMGL_DEVICE_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

struct device_memory {
	/* Stays readable after device_free(): see DOC: Stale readers. */
	uint8_t *data;
	uint64_t size;
	uint32_t handle;
	bool zeroed; /* It read as zero when it was allocated. */
	bool packed; /* It may share its pages, on a device that gives own pages. */
	bool padded; /* The page after its last byte is its own too. */
	struct device_pool *pool;
	struct shared_memory *shared; /* Set if exported or imported. */
	struct extent *extent; /* Set if private on the embedded device. */
};

/**
 * DOC: Stale readers
 *
 * llvmpipe goes on copying from a uniform buffer that no shader uses any more,
 * and reads a few bytes past the end of any buffer. So an address that was once
 * a store's stays mapped while its pool lives, and so does the page after it.
 */

/*
 * Where one thread at a time allocates. Separate pools do not contend. All of a
 * pool's memory is freed before it is destroyed.
 */
struct device_pool {
	struct device *device;
	uint32_t unclosed; /* Handles that wait for device_flush(). */
};

struct device_counters {
	uint64_t limit; /* Most bytes that this process may hold. */
	uint64_t available; /* What it could allocate now. */
	uint64_t largest; /* The largest store. */
	uint64_t bytes;
	uint64_t handles;
	uint64_t cached;
};

/* A handle with a size and no pages, for an image whose pixels Mesa keeps. */
struct device_charge {
	struct device *device; /* NULL in one that is empty. */
	uint64_t size;
	uint32_t handle;
};

#endif
