// SPDX-License-Identifier: MIT
#include "device/probe.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "device/nodes.h"
#include "drm/gemgl_drm.h"
#include "util/macros.h"
#include "util/size.h"

#define DRIVER_NAME "gemgl"

PRINTF(2)
static bool refuse(struct device_probe *probe, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(probe->problem, sizeof(probe->problem), format, args);
	va_end(args);
	return false;
}

static const char *remedy(int error)
{
	if (error == EACCES || error == EPERM)
		return "; join the group that owns it, usually \"render\"";
	if (error == ENOENT)
		return "; if the module is loaded (modprobe gemgl), pass the node into this container";
	return "";
}

bool device_is_gemgl(int fd)
{
	drmVersionPtr version = drmGetVersion(fd);
	bool matches = version && !strcmp(version->name, DRIVER_NAME);

	drmFreeVersion(version);
	return matches;
}

static bool open_node(struct device_probe *probe)
{
	struct drm_gemgl_query query = { 0 };
	int fd = open(probe->path, O_RDWR | O_CLOEXEC | O_NOCTTY);

	if (fd < 0)
		return refuse(probe, "cannot open %s: %s%s", probe->path,
			      strerror(errno), remedy(errno));
	if (!device_is_gemgl(fd) ||
	    drmIoctl(fd, DRM_IOCTL_GEMGL_QUERY, &query)) {
		close(fd);
		return refuse(probe, "%s is not a gemgl device", probe->path);
	}
	probe->choice = DEVICE_KERNEL;
	probe->fd = fd;
	probe->vram_size = query.vram_size;
	probe->max_object_size = query.max_object_size;
	probe->max_handles = query.max_handles;
	return true;
}

/* Sysfs names the node even when this process may not open it. */
static bool find_node_in_sysfs(struct device_probe *probe, int number)
{
	struct node node;

	if (!node_find(number, NODE_RENDER, &node))
		return false;
	snprintf(probe->path, sizeof(probe->path), "%s", node.path);
	return true;
}

static bool open_numbered(struct device_probe *probe, int number)
{
	if (!find_node_in_sysfs(probe, number))
		return refuse(probe, NODE_MISSING_DEVICE, number, number + 1);
	return open_node(probe);
}

/* A sandbox may offer the node without sysfs. */
static bool open_any_node(struct device_probe *probe)
{
	glob_t nodes;

	if (!access("/sys/bus", F_OK) ||
	    glob(DRM_DIR_NAME "/renderD*", 0, NULL, &nodes))
		return false;
	for (size_t i = 0; i < nodes.gl_pathc && probe->fd < 0; i++) {
		snprintf(probe->path, sizeof(probe->path), "%s",
			 nodes.gl_pathv[i]);
		open_node(probe);
	}
	globfree(&nodes);
	probe->problem[0] = '\0';
	return probe->fd >= 0;
}

static bool open_kernel(struct device_probe *probe)
{
	/* A container may have been given the node of any one device. */
	for (int number = 0; number < MAX_KERNEL_DEVICES; number++) {
		if (find_node_in_sysfs(probe, number) && open_node(probe)) {
			probe->problem[0] = '\0';
			return true;
		}
	}
	if (probe->path[0])
		return false;
	if (open_any_node(probe))
		return true;
	probe->path[0] = '\0';
	return refuse(
		probe,
		"the gemgl kernel module is not loaded; load it with \"sudo modprobe gemgl\" or \"sudo insmod gemgl.ko\"");
}

static void choose_embedded(struct device_probe *probe)
{
	probe->choice = DEVICE_EMBEDDED;
	probe->vram_size =
		(uint64_t)sysconf(_SC_PHYS_PAGES) / 2 * sysconf(_SC_PAGESIZE);
	probe->max_object_size = EMBEDDED_MAX_OBJECT_SIZE;
	probe->max_handles = EMBEDDED_MAX_HANDLES;
}

static void choose(struct device_probe *probe, const char *asked)
{
	if (!asked || !*asked || !strcmp(asked, "auto")) {
		if (open_kernel(probe))
			return;
		probe->fell_back = probe->path[0];
		choose_embedded(probe);
	} else if (!strcmp(asked, "embedded")) {
		choose_embedded(probe);
	} else if (!strcmp(asked, "kernel")) {
		open_kernel(probe);
	} else if (device_number_parse(asked) >= 0) {
		open_numbered(probe, device_number_parse(asked));
	} else if (strchr(asked, '/')) {
		snprintf(probe->path, sizeof(probe->path), "%s", asked);
		open_node(probe);
	} else {
		refuse(probe,
		       "GEMGL_DEVICE is \"%s\"; it must be auto, kernel, embedded, " DEVICE_NUMBER_FORMS
		       " or a device path",
		       asked);
	}
}

void device_probe(struct device_probe *probe)
{
	const char *vram = secure_getenv("GEMGL_VRAM");

	*probe = (struct device_probe){ .fd = -1 };
	if (vram && *vram && !size_parse(vram, &probe->asked_limit)) {
		refuse(probe, "GEMGL_VRAM is \"%s\"; it must be " SIZE_FORMS,
		       vram);
		return;
	}
	choose(probe, secure_getenv("GEMGL_DEVICE"));
	probe->limit = probe->vram_size;
	if (probe->asked_limit)
		probe->limit = MIN(probe->limit, probe->asked_limit);
}
