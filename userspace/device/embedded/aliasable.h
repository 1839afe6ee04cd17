/* SPDX-License-Identifier: MIT */
/*
 * Anonymous memory that mremap() can map a second time. That takes MAP_SHARED,
 * but a program counts on fork() to give the child buffers of its own. So each
 * fork() copies the pages that are in use.
 */
#ifndef GEMGL_DEVICE_EMBEDDED_ALIASABLE_H
#define GEMGL_DEVICE_EMBEDDED_ALIASABLE_H

#include <stddef.h>

/* As mmap(). @length is a number of whole pages. */
void *aliasable_map(size_t length);
void aliasable_unmap(void *data);

#endif
