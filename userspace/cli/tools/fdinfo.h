/* SPDX-License-Identifier: MIT */
#ifndef GEMGL_CLI_TOOLS_FDINFO_H
#define GEMGL_CLI_TOOLS_FDINFO_H

#include <stdbool.h>
#include <stdint.h>

/* A figure that the kernel does not give is 0. */
struct client_usage {
	uint64_t id;
	uint64_t device; /* The N of kernel:N. */
	uint64_t handles;
	uint64_t bytes;
	uint64_t cached_bytes;
	uint64_t limit_bytes;
	uint64_t image_handles, image_bytes; /* Part of the above. */
};

/* Reads a file of /proc/PID/fdinfo. False unless it is a gemgl client's. */
bool fdinfo_parse(const char *text, struct client_usage *usage);

#endif
