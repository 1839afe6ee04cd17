// SPDX-License-Identifier: MIT
#include <poll.h>

#include "random_crc.h"

int random_crc_files[CRC_FILES];

static struct path paths[CRC_FILES];

static int do_open_crcs(uint64_t *random)
{
	uint32_t output = below(random, CRC_FILES);
	int *file = &random_crc_files[output];

	if (*file >= 0)
		return -EBUSY;
	*file = open(paths[output].text, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	return *file < 0 ? -errno : 0;
}

static int do_close_crcs(uint64_t *random)
{
	int *file = &random_crc_files[below(random, CRC_FILES)];
	int ret = close(*file) ? -errno : 0;

	*file = -1;
	return ret;
}

static int do_read_crcs(uint64_t *random)
{
	struct pollfd crcs = { .fd = random_crc_files[below(random, CRC_FILES)],
			       .events = POLLIN };
	char line[64];

	poll(&crcs, 1, 20);
	for (int i = below(random, 200); i >= 0; i--) {
		if (read(crcs.fd, line, sizeof(line)) < 0)
			return -errno;
		if (poll(&crcs, 1, 0) != 1)
			break;
	}
	return 0;
}

/* The core's list fills up meanwhile. */
static int do_neglect_crcs(uint64_t *random)
{
	usleep(below(random, 200000));
	return 0;
}

static const struct action actions[] = {
	ACTION(open_crcs, 3),
	ACTION(close_crcs, 2),
	ACTION(read_crcs, 4),
	ACTION(neglect_crcs, 2),
	{},
};

struct action_set crc_actions = {
	.actions = actions,
	/* EIO and EINVAL: the output is off, or is just going off. */
	.possible_errors =
		(const int[]){ EBADF, EBUSY, EAGAIN, EIO, EINVAL, 0 },
};

void random_crc_init(void)
{
	for (int i = 0; i < CRC_FILES; i++) {
		char name[32];

		snprintf(name, sizeof(name), "crtc-%d/crc/data", i);
		paths[i] = debugfs_path(name);
		random_crc_files[i] = -1;
	}
}
