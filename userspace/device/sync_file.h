/* SPDX-License-Identifier: MIT */
/*
 * The kernel's sync files, whichever driver made them. One of ours has an id,
 * by which it is known when it comes back under another descriptor.
 */
#ifndef GEMGL_DEVICE_SYNC_FILE_H
#define GEMGL_DEVICE_SYNC_FILE_H

#include <stdbool.h>
#include <stdint.h>

/* Makes one that is signalled, on a node that has sync objects. Or -errno. */
int sync_file_create(int node);
/* False if @fd is no sync file. *@id is 0 for one that gemgl did not make. */
bool sync_file_identify(int fd, uint64_t *id);
/* 0 once it is signalled, -ETIME after @timeout_ns, or another -errno. */
int sync_file_wait(int fd, uint64_t timeout_ns);

#endif
