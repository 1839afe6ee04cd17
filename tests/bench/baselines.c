// SPDX-License-Identifier: MIT
/* The same bytes with no GL: a bare copy, and a vgem dumb buffer. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include <xf86drm.h>

#include "bench.h"

static void *volatile destination;
static int vgem;

static void work_memcpy(long size)
{
	memcpy(destination, source_bytes(size), size);
}

double cost_of_memcpy(long size)
{
	destination = aligned_alloc(64, size);
	CHECK(destination);
	return fastest(work_memcpy, size);
}

static void work_vgem(long size)
{
	uint32_t rows = size > 4 * KIB ? size / (4 * KIB) : 1;
	struct drm_mode_create_dumb create = { .width = size / rows / 4,
					       .height = rows,
					       .bpp = 32 };
	struct drm_mode_map_dumb map = { 0 };

	CHECK(!drmIoctl(vgem, DRM_IOCTL_MODE_CREATE_DUMB, &create));
	map.handle = create.handle;
	CHECK(!drmIoctl(vgem, DRM_IOCTL_MODE_MAP_DUMB, &map));
	destination = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, vgem,
			   (off_t)map.offset);
	CHECK(destination != MAP_FAILED);
	work_memcpy(size);
	CHECK(!munmap(destination, size));
	CHECK(!drmCloseBufferHandle(vgem, create.handle));
}

double cost_of_vgem(long size)
{
	vgem = drmOpen("vgem", NULL);
	if (vgem < 0)
		FAIL("cannot open vgem's primary node");
	return fastest(work_vgem, size);
}
