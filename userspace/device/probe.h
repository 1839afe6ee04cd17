/* SPDX-License-Identifier: MIT */
/* Which device GEMGL_DEVICE and GEMGL_VRAM choose. It prints nothing. */
#ifndef GEMGL_DEVICE_PROBE_H
#define GEMGL_DEVICE_PROBE_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

enum device_choice {
	DEVICE_NONE,
	DEVICE_KERNEL,
	DEVICE_EMBEDDED
};

/* The embedded device's limits. Its VRAM is half of RAM. */
#define EMBEDDED_MAX_OBJECT_SIZE 0xfffff000u
#define EMBEDDED_MAX_HANDLES (1u << 22)

struct device_probe {
	enum device_choice choice;
	int fd; /* Open for DEVICE_KERNEL, or -1. The caller closes it. */
	char path[PATH_MAX]; /* The node that was opened or tried, if any. */
	/*
	 * Why the kernel device is not the choice, and what to do about it.
	 * Empty if it is, or if "embedded" was asked for.
	 */
	char problem[PATH_MAX + 256];
	/* "auto" found the kernel device, and could not use it. */
	bool fell_back;
	uint64_t asked_limit; /* GEMGL_VRAM, or 0. */

	/* The limits of the choice. */
	uint64_t vram_size;
	uint64_t limit; /* The lower of the two above. */
	uint64_t max_object_size;
	uint32_t max_handles;
};

void device_probe(struct device_probe *probe);
/* Whether @fd is a node of one of the module's devices. */
bool device_is_gemgl(int fd);

#endif
