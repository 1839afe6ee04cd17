// SPDX-License-Identifier: MIT
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#include <drm/gemgl_drm.h>
#include <gemgl.h>

#include "counts.h"

bool on_kernel;

/* Sums @key over the descriptors that have it, and gives the first of them. */
static int scan_fdinfo(const char *key, uint64_t *total)
{
	DIR *directory = opendir("/proc/self/fdinfo");
	struct dirent *entry;
	int first = -1;

	CHECK(directory);
	*total = 0;
	while ((entry = readdir(directory))) {
		char path[300];
		uint64_t value;

		snprintf(path, sizeof(path), "/proc/self/fdinfo/%s",
			 entry->d_name);
		if (!read_proc_value(path, key, &value))
			continue;
		*total += value;
		if (first < 0)
			first = (int)strtol(entry->d_name, NULL, 10);
	}
	closedir(directory);
	return first;
}

uint64_t fdinfo_total(const char *key)
{
	uint64_t total;

	if (scan_fdinfo(key, &total) < 0)
		FAIL("no descriptor has %s in its fdinfo", key);
	return total;
}

int drm_descriptor(void)
{
	uint64_t total;

	return scan_fdinfo("gemgl-handles", &total);
}

/* The kernel is asked first, so that the library cannot catch up unseen. */
static uint64_t agreed_count(const char *key, uint64_t (*library_count)(void))
{
	uint64_t kernel_count;

	if (!on_kernel)
		return library_count();
	scan_fdinfo(key, &kernel_count);
	CHECK_EQ(library_count(), kernel_count);
	return kernel_count;
}

uint64_t live_handles(void)
{
	return agreed_count("gemgl-handles", gemgl_live_handles);
}

uint64_t live_bytes(void)
{
	return agreed_count("gemgl-bytes", gemgl_live_bytes);
}

bool kernel_has_handle(uint32_t handle)
{
	struct drm_gemgl_mmap_offset request = { .handle = handle };

	if (!ioctl(drm_descriptor(), DRM_IOCTL_GEMGL_MMAP_OFFSET, &request))
		return true;
	/* A private object has no offset of its own. */
	CHECK(errno == EINVAL || errno == ENOENT);
	return errno == EINVAL;
}

uint64_t kernel_vram_used(void)
{
	struct drm_gemgl_query query = { 0 };

	CHECK(!ioctl(drm_descriptor(), DRM_IOCTL_GEMGL_QUERY, &query));
	return query.vram_used;
}
