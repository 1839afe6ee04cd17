/* SPDX-License-Identifier: MIT */
/* The clients of both devices that this user may see in /proc. */
#ifndef GEMGL_CLI_TOOLS_CLIENTS_H
#define GEMGL_CLI_TOOLS_CLIENTS_H

#include <stddef.h>

#include "cli/tools/fdinfo.h"
#include "util/kinds.h"

struct client {
	long pid;
	bool embedded;
	struct client_usage
		usage; /* An embedded one's id is its board's inode. */
	uint64_t objects[KIND_COUNT];
};

struct clients {
	struct client *items; /* Largest first. The caller frees them. */
	size_t count;
	uint64_t time_ns;
};

struct clients clients_find(void);
/* The same client in another list, or NULL. */
struct client *clients_match(const struct clients *clients,
			     const struct client *client);

#endif
