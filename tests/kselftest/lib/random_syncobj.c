// SPDX-License-Identifier: MIT
#include <poll.h>

#include "random_sync.h"
#include "random_syncobj.h"
#include "syncobj.h"

#define HANDLES 4

int random_syncobj_files[SYNCOBJ_FILES];

static int clients[2];

static int any_client(uint64_t *random)
{
	return clients[below(random, COUNT(clients))];
}

static uint32_t any_handle(uint64_t *random)
{
	return 1 + below(random, HANDLES);
}

static struct point any_point(uint64_t *random)
{
	uint32_t handle = any_handle(random);

	return AT(handle, ONE_OF(random, 0, 0, 0, 1, 1, 2, 3, 1ull << 32));
}

/* The new one takes the lowest free handle, so the others go on finding it. */
static int do_replace_syncobj(uint64_t *random)
{
	int fd = any_client(random);
	int file = random_syncobj_files[below(random, SYNCOBJ_FILES)];
	int ret = syncobj_destroy(fd, any_handle(random));

	if (ret)
		return ret;
	if (below(random, 2))
		return syncobj_from_fd(fd, file);
	return syncobj_create(fd, below(random, 2) ? SIGNALLED : 0);
}

static int do_export_syncobj(uint64_t *random)
{
	int fd = any_client(random);
	int file = syncobj_to_fd(fd, any_handle(random));

	if (file < 0)
		return file;
	MUST(dup2(file, random_syncobj_files[below(random, SYNCOBJ_FILES)]) >=
	     0);
	return close(file);
}

static int do_reset_syncobj(uint64_t *random)
{
	int fd = any_client(random);

	return syncobj_reset(fd, any_handle(random));
}

static int do_signal_point(uint64_t *random)
{
	int fd = any_client(random);

	return syncobj_signal(fd, any_point(random));
}

static int do_fence_point(uint64_t *random)
{
	int fd = any_client(random), sync_file = any_sync_file(random);

	return syncobj_import_fence(fd, any_point(random), sync_file);
}

/* The fence goes on to dma-bufs and commits. */
static int do_export_point(uint64_t *random)
{
	int fd = any_client(random);
	int sync_file = syncobj_export_fence(fd, any_point(random));

	keep_fence(random, sync_file);
	return sync_file;
}

/* The core waits five seconds for a point that does not come. */
static int do_transfer_point(uint64_t *random)
{
	int fd = any_client(random);
	struct point from = any_point(random), to = any_point(random);

	return syncobj_transfer(fd, from, to,
				below(random, 32) ? 0 : FOR_SUBMIT);
}

static int do_wait_for_points(uint64_t *random)
{
	uint32_t count = 1 + below(random, MAX_POINTS);
	uint32_t flags = below(random, 8), timeout_ms = below(random, 30);
	struct point points[MAX_POINTS];

	for (uint32_t i = 0; i < count; i++)
		points[i] = any_point(random);
	return syncobj_wait_many(any_client(random), points, count, flags,
				 timeout_ms);
}

static int do_query_timeline(uint64_t *random)
{
	int fd = any_client(random);
	uint32_t handle = any_handle(random);
	int64_t value = syncobj_query(fd, handle,
				      below(random, 2) ? LAST_SUBMITTED : 0);

	return value < 0 ? (int)value : 0;
}

static int do_watch_point(uint64_t *random)
{
	int fd = any_client(random);
	struct point point = any_point(random);
	struct pollfd event = {
		.fd = syncobj_eventfd(fd, point,
				      below(random, 2) ? AVAILABLE : 0),
		.events = POLLIN,
	};

	if (event.fd < 0)
		return event.fd;
	poll(&event, 1, below(random, 10));
	return close(event.fd);
}

static const struct action actions[] = {
	ACTION(replace_syncobj, 2),
	ACTION(export_syncobj, 1),
	ACTION(reset_syncobj, 1),
	ACTION(signal_point, 2),
	ACTION(fence_point, 5),
	ACTION(export_point, 3),
	ACTION(transfer_point, 3),
	ACTION(wait_for_points, 3),
	ACTION(query_timeline, 1),
	ACTION(watch_point, 2),
	{},
};

struct action_set syncobj_actions = {
	.actions = actions,
	.possible_errors = (const int[]){ EINVAL, ENOENT, ETIME, 0 },
};

void random_syncobj_init(int first, int second)
{
	clients[0] = first;
	clients[1] = second;
	for (int i = 0; i < HANDLES; i++) {
		MUST(syncobj_create(first, SIGNALLED) > 0);
		MUST(syncobj_create(second, SIGNALLED) > 0);
	}
	for (int i = 0; i < SYNCOBJ_FILES; i++) {
		random_syncobj_files[i] = syncobj_to_fd(first, 1 + i);
		MUST(random_syncobj_files[i] >= 0);
	}
}
