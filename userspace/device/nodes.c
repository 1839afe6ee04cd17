// SPDX-License-Identifier: MIT
#include "device/nodes.h"

#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>
#include <xf86drm.h>

static const char *const platform_names[MAX_KERNEL_DEVICES] = {
	"gemgl", "gemgl.1", "gemgl.2", "gemgl.3"
};

bool node_find(int number, const char *kind, struct node *node)
{
	char pattern[sizeof(node->folder)];
	glob_t found;

	snprintf(pattern, sizeof(pattern),
		 "/sys/bus/platform/devices/%s/drm/%s*", platform_names[number],
		 kind);
	if (glob(pattern, 0, NULL, &found))
		return false;
	snprintf(node->folder, sizeof(node->folder), "%s", found.gl_pathv[0]);
	snprintf(node->path, sizeof(node->path), DRM_DIR_NAME "%s",
		 strrchr(found.gl_pathv[0], '/'));
	globfree(&found);
	return true;
}

int node_device_number(const char *path)
{
	char link[64], target[NAME_MAX] = "";
	struct stat file;
	const char *name;

	if (stat(path, &file) || !S_ISCHR(file.st_mode))
		return -1;
	snprintf(link, sizeof(link), "/sys/dev/char/%u:%u/device",
		 major(file.st_rdev), minor(file.st_rdev));
	if (readlink(link, target, sizeof(target) - 1) < 0)
		return -1;

	name = strrchr(target, '/');
	for (int i = 0; name && i < MAX_KERNEL_DEVICES; i++)
		if (!strcmp(name + 1, platform_names[i]))
			return i;
	return -1;
}
