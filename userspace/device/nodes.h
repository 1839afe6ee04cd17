/* SPDX-License-Identifier: MIT */
/* The nodes of the module's devices, by sysfs. Nothing is opened. */
#ifndef GEMGL_DEVICE_NODES_H
#define GEMGL_DEVICE_NODES_H

#include <stdbool.h>

#include "util/device_number.h"

/* What a node's name starts with. */
#define NODE_PRIMARY "card"
#define NODE_RENDER "renderD"

/* A format, for a device's number and that plus one. */
#define NODE_MISSING_DEVICE \
	"kernel:%d is not in /sys; it needs the module loaded with devices=%d or more, and must not be unbound"

struct node {
	char folder[96]; /* In sysfs. */
	char path[32]; /* In /dev. It may be missing there. */
};

/* False unless device @number is bound. */
bool node_find(int number, const char *kind, struct node *node);
/* The number of the device that has the node at @path, or -1. */
int node_device_number(const char *path);

#endif
