// SPDX-License-Identifier: MIT
#include "device/sync_file.h"

#include <errno.h>
#include <inttypes.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "util/cancel.h"
#include "util/clock.h"
#include "util/macros.h"

#define NAME_PREFIX "gemgl-egl-"
#define NS_PER_SECOND UINT64_C(1000000000)
/* A longer wait is made in parts, so that its seconds fit any time_t. */
#define LONGEST_POLL (3600 * NS_PER_SECOND)

static int export_signalled(int node)
{
	uint32_t object;
	int fd;

	if (drmSyncobjCreate(node, DRM_SYNCOBJ_CREATE_SIGNALED, &object))
		return -errno;
	if (drmSyncobjExportSyncFile(node, object, &fd))
		fd = -errno;
	drmSyncobjDestroy(node, object);
	return fd;
}

/* All sync files share an inode. Only a merge gives one a name of its own. */
int sync_file_create(int node)
{
	POSTPONE_CANCELLATION;
	static atomic_uint count;
	int nameless = export_signalled(node), fd;
	struct sync_merge_data merge = { .fd2 = nameless };

	if (nameless < 0)
		return nameless;
	snprintf(merge.name, sizeof(merge.name), NAME_PREFIX "%" PRIx64,
		 (uint64_t)getpid() << 32 | ++count);
	fd = drmIoctl(nameless, SYNC_IOC_MERGE, &merge) ? -errno : merge.fence;
	close(nameless);
	return fd;
}

bool sync_file_identify(int fd, uint64_t *id)
{
	struct sync_file_info info = { 0 };
	size_t prefix = strlen(NAME_PREFIX);

	*id = 0;
	if (drmIoctl(fd, SYNC_IOC_FILE_INFO, &info))
		return false;
	info.name[sizeof(info.name) - 1] = 0;
	if (!strncmp(info.name, NAME_PREFIX, prefix))
		*id = strtoull(info.name + prefix, NULL, 16);
	return true;
}

int sync_file_wait(int fd, uint64_t timeout_ns)
{
	POSTPONE_CANCELLATION;
	uint64_t start = monotonic_ns(), passed = 0;

	do {
		uint64_t left = MIN(timeout_ns - passed, LONGEST_POLL);
		struct timespec limit = { (time_t)(left / NS_PER_SECOND),
					  (long)(left % NS_PER_SECOND) };
		struct pollfd file = { .fd = fd, .events = POLLIN };
		int ready = ppoll(&file, 1, &limit, NULL);

		if (ready > 0)
			return file.revents & POLLIN ? 0 : -EBADF;
		if (ready < 0 && errno != EINTR)
			return -errno;
		passed = monotonic_ns() - start;
	} while (passed < timeout_ns);
	return -ETIME;
}
