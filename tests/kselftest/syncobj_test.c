// SPDX-License-Identifier: MIT
/* The core's sync objects, with fences that a client holds back. */
#include <linux/version.h>
#include <poll.h>
#include <sys/utsname.h>

#include "lib/fixture.h"
#include "lib/readback.h"
#include "lib/syncobj.h"

#define PATIENCE_MS 60000
#define NO_HANDLE 99

static bool is_ready(int fd, int timeout_ms)
{
	struct pollfd wait = { .fd = fd, .events = POLLIN };

	MUST(fd >= 0 && poll(&wait, 1, timeout_ms) >= 0);
	return wait.revents;
}

/* Gives @point a fence, which signals when the result is closed. */
static int hold(int fd, struct point point)
{
	struct gate gate = make_gate(0);

	MUST(!syncobj_import_fence(fd, point, gate.sync_file));
	close(gate.sync_file);
	return gate.client;
}

/* Of a binary object and of a timeline. */
FIXTURE(point)
{
	int fd;
	struct point first, second;
};

FIXTURE_VARIANT(point)
{
	uint64_t value;
};

FIXTURE_VARIANT_ADD(point, binary){ 0 };
FIXTURE_VARIANT_ADD(point, timeline){ 5 };

FIXTURE_SETUP(point)
{
	self->fd = open_client();
	self->first = AT(syncobj_create(self->fd, 0), variant->value);
	self->second = AT(syncobj_create(self->fd, 0), variant->value);
	ASSERT_EQ(2, self->second.handle);
}

FIXTURE_TEARDOWN_PARENT(point)
{
	EXPECT_TRUE(EVENTUALLY(module_users() == 0));
}

enum state {
	EMPTY,
	PENDING,
	DONE,
	STATES
};

static int expected_of_wait(enum state first, enum state second, uint32_t flags)
{
	enum state enough = flags & AVAILABLE ? PENDING : DONE;

	if ((first == EMPTY || second == EMPTY) &&
	    !(flags & (FOR_SUBMIT | AVAILABLE)))
		return -EINVAL;
	if (flags & ALL)
		return first >= enough && second >= enough ? 0 : -ETIME;
	if (first >= enough)
		return 0;
	return second >= enough ? 1 : -ETIME;
}

TEST_F(point, wait_follows_its_flags_in_every_state)
{
	struct point points[STATES] = { self->first, self->second,
					AT(syncobj_create(self->fd, 0),
					   variant->value) };

	ASSERT_EQ(0, syncobj_signal(self->fd, points[DONE]));
	hold(self->fd, points[PENDING]);
	for (uint32_t flags = 0; flags <= (ALL | FOR_SUBMIT | AVAILABLE);
	     flags++) {
		for (int i = 0; i < STATES * STATES; i++) {
			enum state a = i / STATES, b = i % STATES;
			const struct point pair[] = { points[a], points[b] };

			EXPECT_EQ(expected_of_wait(a, b, flags),
				  syncobj_wait_many(self->fd, pair, 2, flags,
						    0))
			TH_LOG("states %d and %d, flags %u", a, b, flags);
		}
	}
}

TEST_F(point, wait_ends_at_its_time_or_with_a_signal)
{
	EXPECT_EQ(-ETIME, syncobj_wait(self->fd, self->first, FOR_SUBMIT, 30));
	interrupt_every(50);
	EXPECT_EQ(-EINTR,
		  syncobj_wait(self->fd, self->first, FOR_SUBMIT, PATIENCE_MS));
	interrupt_every(0);
}

static bool sleeps(pid_t child)
{
	struct path path;
	char *text;
	bool found;

	snprintf(path.text, sizeof(path.text), "/proc/%d/stat", child);
	text = read_text(path.text);
	found = strstr(text, ") S ");
	free(text);
	return found;
}

/* A process that is waiting for both points. It exits with the result. */
static pid_t start_waiter(FIXTURE_DATA(point) * self, uint32_t flags)
{
	const struct point pair[] = { self->first, self->second };
	pid_t child = fork();

	if (!child)
		_exit(syncobj_wait_many(self->fd, pair, 2, flags | FOR_SUBMIT,
					PATIENCE_MS));
	MUST(EVENTUALLY(sleeps(child)));
	return child;
}

TEST_F(point, waiter_wakes_when_a_later_fence_signals)
{
	pid_t waiter = start_waiter(self, 0);
	int gate;

	ASSERT_EQ(0, syncobj_reset(self->fd, self->second.handle));
	gate = hold(self->fd, self->second);
	EXPECT_TRUE(EVENTUALLY(sleeps(waiter)));
	close(gate);
	EXPECT_EQ(1, wait_for(waiter));
}

TEST_F(point, waiter_keeps_the_first_fence_that_it_saw)
{
	pid_t waiter = start_waiter(self, ALL);

	ASSERT_EQ(0, syncobj_signal(self->fd, self->first));
	ASSERT_EQ(0, syncobj_reset(self->fd, self->first.handle));
	EXPECT_EQ(-EINVAL, syncobj_wait(self->fd, self->first, 0, 0));
	EXPECT_TRUE(EVENTUALLY(sleeps(waiter)));
	ASSERT_EQ(0, syncobj_signal(self->fd, self->second));
	EXPECT_EQ(0, wait_for(waiter));
}

TEST_F(point, held_fence_passes_through_objects_and_sync_files)
{
	int other = open_client(), gate = hold(self->fd, self->first);
	int file = syncobj_to_fd(self->fd, self->second.handle), sync_file;
	struct point shared = AT(syncobj_from_fd(other, file), variant->value);

	EXPECT_EQ(-EINVAL, syncobj_export_fence(other, shared));
	ASSERT_EQ(0, syncobj_transfer(self->fd, self->first, self->second, 0));
	close(self->fd);
	close(file);

	sync_file = syncobj_export_fence(other, shared);
	EXPECT_FALSE(is_ready(sync_file, 0));
	EXPECT_EQ(-ETIME, syncobj_wait(other, shared, 0, 10));
	close(gate);
	EXPECT_EQ(0, syncobj_wait(other, shared, 0, 0));
	EXPECT_EQ(1, fence_status(sync_file));
}

TEST_F(point, held_fence_still_signals_by_itself)
{
	ASSERT_EQ(0, syncobj_import_fence(self->fd, self->first,
					  make_gate(50).sync_file));
	EXPECT_EQ(0, syncobj_wait(self->fd, self->first, 0, PATIENCE_MS));
}

static bool kernel_has_eventfd(void)
{
	struct utsname system;
	unsigned long major;
	char *rest;

	MUST(!uname(&system));
	major = strtoul(system.release, &rest, 10);
	return KERNEL_VERSION(major, strtoul(rest + 1, NULL, 10), 0) >=
	       KERNEL_VERSION(6, 6, 0);
}

TEST_F(point, eventfd_tells_of_the_fence_and_of_its_signal)
{
	int there = syncobj_eventfd(self->fd, self->first, AVAILABLE);
	int done = syncobj_eventfd(self->fd, self->first, 0), gate;

	if (!kernel_has_eventfd()) {
		EXPECT_EQ(-EINVAL, done);
		return;
	}
	EXPECT_FALSE(is_ready(there, 0));
	gate = hold(self->fd, self->first);
	EXPECT_TRUE(is_ready(there, PATIENCE_MS));
	EXPECT_FALSE(is_ready(done, 10));
	close(gate);
	EXPECT_TRUE(is_ready(done, PATIENCE_MS));
	EXPECT_TRUE(is_ready(syncobj_eventfd(self->fd, self->first, 0), 0));

	EXPECT_EQ(-EINVAL, syncobj_eventfd(self->fd, self->first, ALL));
	EXPECT_EQ(-ENOENT, syncobj_eventfd(self->fd, AT(NO_HANDLE, 0), 0));
}

TWO_CLIENTS(syncobj, RENDER_NODE)

static uint64_t capability(int fd, uint64_t name)
{
	uint64_t value;

	MUST(!drmGetCap(fd, name, &value));
	return value;
}

TEST_F(syncobj, is_offered_on_both_nodes)
{
	const int fds[] = { self->fd, open_node("gemgl", PRIMARY_NODE) };

	for (size_t i = 0; i < ARRAY_SIZE(fds); i++) {
		int handle = syncobj_create(fds[i], SIGNALLED);

		EXPECT_EQ(1, capability(fds[i], DRM_CAP_SYNCOBJ));
		EXPECT_EQ(1, capability(fds[i], DRM_CAP_SYNCOBJ_TIMELINE));
		EXPECT_EQ(0, syncobj_wait(fds[i], AT(handle, 0), 0, 0));
		EXPECT_HOLDS(fds[i], 0, 0);
		EXPECT_EQ(-EINVAL, syncobj_destroy(self->other, handle));
		EXPECT_EQ(0, syncobj_destroy(fds[i], handle));
	}
}

TEST_F(syncobj, refuses_bad_arguments)
{
	int fd = self->fd;
	uint32_t handles[] = { syncobj_create(fd, 0), NO_HANDLE };
	struct point good = AT(handles[0], 0), bad = AT(NO_HANDLE, 1);
	struct drm_syncobj_array array = { .handles = (uintptr_t)handles,
					   .count_handles = 2 };
	struct drm_syncobj_destroy padded = { handles[0], 1 };
	struct drm_syncobj_handle flagged = { .handle = handles[0],
					      .flags = 1u << 31 };

	EXPECT_EQ(-EINVAL, syncobj_create(fd, 1u << 31));
	EXPECT_EQ(-EINVAL, call(fd, DRM_IOCTL_SYNCOBJ_DESTROY, &padded));
	EXPECT_EQ(-EINVAL, call(fd, DRM_IOCTL_SYNCOBJ_HANDLE_TO_FD, &flagged));
	EXPECT_EQ(-EINVAL, call(fd, DRM_IOCTL_SYNCOBJ_FD_TO_HANDLE, &flagged));
	EXPECT_EQ(-EINVAL, syncobj_to_fd(fd, NO_HANDLE));
	EXPECT_EQ(-EINVAL, syncobj_from_fd(fd, fd));
	EXPECT_EQ(-EINVAL, syncobj_import_fence(fd, good, fd));
	EXPECT_EQ(-EINVAL, syncobj_wait(fd, good, 1u << 31, 0));
	EXPECT_EQ(-EINVAL, syncobj_query(fd, good.handle, 1u << 31));
	EXPECT_EQ(-ENOENT, syncobj_wait(fd, bad, 0, 0));
	EXPECT_EQ(-ENOENT, syncobj_signal(fd, bad));
	EXPECT_EQ(-ENOENT, syncobj_reset(fd, NO_HANDLE));
	EXPECT_EQ(-ENOENT, syncobj_query(fd, NO_HANDLE, 0));
	EXPECT_EQ(-ENOENT, syncobj_transfer(fd, good, bad, 0));
	EXPECT_EQ(-ENOENT, syncobj_transfer(fd, bad, good, 0));

	/* One bad handle leaves the others alone. */
	EXPECT_EQ(-ENOENT, call(fd, DRM_IOCTL_SYNCOBJ_SIGNAL, &array));
	EXPECT_EQ(-ETIME, syncobj_wait(fd, good, FOR_SUBMIT, 0));
	array.count_handles = 0;
	EXPECT_EQ(-EINVAL, call(fd, DRM_IOCTL_SYNCOBJ_SIGNAL, &array));
	array.handles = (uintptr_t)BAD_POINTER;
	array.count_handles = 1;
	EXPECT_EQ(-EFAULT, call(fd, DRM_IOCTL_SYNCOBJ_RESET, &array));
}

TEST_F(syncobj, timeline_advances_in_order_whatever_signals_first)
{
	const uint64_t values[] = { 1, 3, 1ull << 31, 1ull << 40 };
	int fd = self->fd, timeline = syncobj_create(fd, 0), gates[3];

	for (size_t i = 0; i < ARRAY_SIZE(gates); i++)
		gates[i] = hold(fd, AT(timeline, values[i]));
	ASSERT_EQ(0, syncobj_signal(fd, AT(timeline, values[3])));
	EXPECT_EQ(values[3], syncobj_query(fd, timeline, LAST_SUBMITTED));

	close(gates[1]);
	EXPECT_EQ(0, syncobj_query(fd, timeline, 0));
	EXPECT_EQ(-ETIME, syncobj_wait(fd, AT(timeline, 3), 0, 0));
	close(gates[0]);
	EXPECT_EQ(3, syncobj_query(fd, timeline, 0));
	EXPECT_EQ(0, syncobj_wait(fd, AT(timeline, 2), 0, 0));
	EXPECT_EQ(-ETIME, syncobj_wait(fd, AT(timeline, 4), 0, 0));
	close(gates[2]);
	EXPECT_EQ(values[3], syncobj_query(fd, timeline, 0));
	EXPECT_EQ(-EINVAL, syncobj_wait(fd, AT(timeline, values[3] + 1), 0, 0));
}

TEST_F(syncobj, point_that_comes_late_does_not_turn_a_timeline_back)
{
	int fd = self->fd, timeline = syncobj_create(fd, 0);

	ASSERT_EQ(0, syncobj_signal(fd, AT(timeline, 5)));
	ASSERT_EQ(0, syncobj_signal(fd, AT(timeline, 3)));
	EXPECT_EQ(5, syncobj_query(fd, timeline, 0));
}

/* What a compositor does with a client's acquire point, and its release point. */
TEST_F(syncobj, picture_shows_when_its_point_signals)
{
	struct stage stage = stage_open(open_node("gemgl", PRIMARY_NODE), 0);
	struct image front = stage_image(&stage, DRM_FORMAT_XRGB8888, 16, 16);
	struct image back = stage_image(&stage, DRM_FORMAT_XRGB8888, 16, 16);
	int fd = stage.fd, drawn = syncobj_create(self->fd, 0);
	int timeline = syncobj_from_fd(fd, syncobj_to_fd(self->fd, drawn));
	struct scene scene = { .width = 16, .height = 16 };
	drmModeAtomicReq *flip = drmModeAtomicAlloc();
	int crcs, gate, shown = -1;

	stage.refresh = 50;
	scene_put(&scene, PRIMARY, &front);
	ASSERT_EQ(0, stage_show(&stage, &scene));
	add_property(flip, fd, stage.planes[PRIMARY], "FB_ID", back.fb);
	add_property(flip, fd, stage.crtc, "OUT_FENCE_PTR", (uintptr_t)&shown);
	crcs = open_crcs();

	gate = hold(self->fd, AT(drawn, 1));
	add_property(flip, fd, stage.planes[PRIMARY], "IN_FENCE_FD",
		     syncobj_export_fence(fd, AT(timeline, 1)));
	ASSERT_EQ(0, commit_request(fd, flip, DRM_MODE_ATOMIC_NONBLOCK));
	ASSERT_EQ(0, syncobj_import_fence(fd, AT(timeline, 2), shown));
	for (int frame = 0; frame < 3; frame++)
		EXPECT_EQ(crc_of(&front), next_crc(fd, crcs));
	EXPECT_EQ(0, syncobj_query(self->fd, drawn, 0));

	close(gate);
	EXPECT_EQ(0, syncobj_wait(self->fd, AT(drawn, 2), 0, PATIENCE_MS));
	EXPECT_EQ(crc_of(&back), next_crc(fd, crcs));
}

TEST_HARNESS_MAIN
