/* SPDX-License-Identifier: MIT */
/* How a user names one of the module's devices: kernel:0 to kernel:3. */
#ifndef GEMGL_UTIL_DEVICE_NUMBER_H
#define GEMGL_UTIL_DEVICE_NUMBER_H

#include <string.h>

#define MAX_KERNEL_DEVICES 4
#define DEVICE_NUMBER_PREFIX "kernel:"
#define DEVICE_NUMBER_FORMS "kernel:0 to kernel:3"

/* Returns -1 if @text is not such a name. */
static inline int device_number_parse(const char *text)
{
	size_t length = strlen(DEVICE_NUMBER_PREFIX);

	if (strncmp(text, DEVICE_NUMBER_PREFIX, length) != 0 ||
	    text[length] < '0' || text[length] >= '0' + MAX_KERNEL_DEVICES ||
	    text[length + 1])
		return -1;
	return text[length] - '0';
}

#endif
