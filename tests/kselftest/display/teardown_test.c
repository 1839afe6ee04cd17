// SPDX-License-Identifier: MIT
/*
 * Each thing that can outlive the device or the module, through an unbind, an
 * unbind that signals interrupt, and an unload. Most mistakes show as a report
 * of the kernel's, and a use after free only on the debug kernel.
 */
#include <poll.h>

#include "../lib/fixture.h"
#include "../lib/readback.h"
#include "../lib/syncobj.h"

#define DRIVER "/sys/bus/platform/drivers/gemgl/"
#define SIDE 16

FIXTURE(teardown)
{
	struct stage stage;
	struct image front, target;
	/* What is left: a file, or a page that is mapped. */
	int fd;
	uint8_t *page;
};

static int leave_out_fence(FIXTURE_DATA(teardown) * self, bool of_crtc)
{
	struct out_fences fences;

	MUST(!commit_with_fences(&self->stage, self->target.fb, -1, 0,
				 &fences));
	close(of_crtc ? fences.writeback : fences.crtc);
	return of_crtc ? fences.crtc : fences.writeback;
}

static int leave_crtc_fence(FIXTURE_DATA(teardown) * self)
{
	return leave_out_fence(self, true);
}

static int leave_writeback_fence(FIXTURE_DATA(teardown) * self)
{
	return leave_out_fence(self, false);
}

static int leave_client_fence(FIXTURE_DATA(teardown) * self)
{
	struct gate gate = make_gate(0);

	close(gate.client);
	return gate.sync_file;
}

/* It has a fence of the device. */
static int leave_sync_object(FIXTURE_DATA(teardown) * self)
{
	int fd = self->stage.fd, fence = leave_crtc_fence(self);
	int handle = syncobj_create(fd, 0);

	MUST(!syncobj_import_fence(fd, AT(handle, 0), fence) && !close(fence));
	return syncobj_to_fd(fd, handle);
}

static int leave_crc_data(FIXTURE_DATA(teardown) * self)
{
	return open_crcs();
}

static int leave_crc_control(FIXTURE_DATA(teardown) * self)
{
	return open(debugfs_path("crtc-0/crc/control").text, O_RDONLY);
}

static int leave_object_list(FIXTURE_DATA(teardown) * self)
{
	return open(debugfs_path("gemgl_objects").text, O_RDONLY);
}

static int leave_dma_buf(FIXTURE_DATA(teardown) * self)
{
	return export_handle(self->stage.fd, self->front.handle);
}

/* The buffer is that client's first handle. */
static int leave_vgem_client(FIXTURE_DATA(teardown) * self)
{
	int vgem = open_other_driver("vgem"), dma_buf = leave_dma_buf(self);

	MUST(import_dma_buf(vgem, dma_buf) == 1 && !close(dma_buf));
	return vgem;
}

static int leave_object_mapping(FIXTURE_DATA(teardown) * self)
{
	int fd = self->stage.fd;

	self->page = map(fd, create(fd, PAGE, SHAREABLE).offset, PAGE);
	return -1;
}

static int leave_heap_mapping(FIXTURE_DATA(teardown) * self)
{
	self->page = map_heap(self->stage.fd, PAGE);
	return -1;
}

/* With an event that is not due for hours. */
static int leave_client(FIXTURE_DATA(teardown) * self)
{
	drmVBlank vblank = { .request = { .type = DRM_VBLANK_RELATIVE |
						  DRM_VBLANK_EVENT,
					  .sequence = 1000000 } };
	int fd = open_node("gemgl", PRIMARY_NODE);

	MUST(!drmWaitVBlank(fd, &vblank));
	return fd;
}

static bool has_signalled(FIXTURE_DATA(teardown) * self)
{
	return fence_status(self->fd) == 1;
}

/* Only a device can look into a sync object. */
static bool has_fence(FIXTURE_DATA(teardown) * self)
{
	int fd;

	MUST(!write_text(DRIVER "bind", "gemgl"));
	fd = open_client();
	self->fd =
		syncobj_export_fence(fd, AT(syncobj_from_fd(fd, self->fd), 0));
	return has_signalled(self);
}

static bool is_gone(FIXTURE_DATA(teardown) * self)
{
	char line[64];

	return read(self->fd, line, sizeof(line)) < 0 && errno == EIO;
}

/* This is the page's first fault. */
static bool is_mapped(FIXTURE_DATA(teardown) * self)
{
	return all_bytes_are(memset(self->page, 1, PAGE), PAGE, 1);
}

static bool has_pages(FIXTURE_DATA(teardown) * self)
{
	self->page = map(self->fd, 0, PAGE);
	return is_mapped(self);
}

static bool exports_pages(FIXTURE_DATA(teardown) * self)
{
	self->fd = export_handle(self->fd, 1);
	return has_pages(self);
}

static bool has_event(FIXTURE_DATA(teardown) * self)
{
	return read_event(self->fd).base.type == DRM_EVENT_VBLANK;
}

FIXTURE_VARIANT(teardown)
{
	int (*leave)(FIXTURE_DATA(teardown) * self);
	/* What must hold of it once the device is gone. */
	bool (*check)(FIXTURE_DATA(teardown) * self);
	bool holds_module;
};

#define LEFT(name, ...)                     \
	FIXTURE_VARIANT_ADD(teardown, name) \
	{                                   \
		leave_##name, __VA_ARGS__   \
	}

LEFT(crtc_fence, has_signalled, true);
LEFT(writeback_fence, has_signalled, true);
LEFT(client_fence, has_signalled, true);
LEFT(sync_object, has_fence, true);
LEFT(crc_data, is_gone, true);
LEFT(crc_control, is_gone, false);
LEFT(object_list, is_gone, true);
LEFT(dma_buf, has_pages, true);
LEFT(vgem_client, exports_pages, true);
LEFT(object_mapping, is_mapped, true);
LEFT(heap_mapping, is_mapped, false);
LEFT(client, has_event, true);

static void start_display(FIXTURE_DATA(teardown) * self)
{
	struct scene scene = { .width = SIDE, .height = SIDE };
	struct stage *stage = &self->stage;

	*stage = stage_open(open_node("gemgl", PRIMARY_NODE), 0);
	stage->refresh = 100;
	self->front = stage_image(stage, DRM_FORMAT_XRGB8888, SIDE, SIDE);
	self->target = stage_image(stage, DRM_FORMAT_XRGB8888, SIDE, SIDE);
	munmap(self->front.bytes, self->front.size);
	munmap(self->target.bytes, self->target.size);
	scene_put(&scene, PRIMARY, &self->front);
	MUST(!stage_show(stage, &scene));
}

/* Once all is closed, nothing may hold the module. */
static bool restore(void)
{
	if (access(DRIVER, F_OK))
		return !reload("display=1");
	if (!EVENTUALLY(module_users() == 0))
		return false;
	return !access(DRIVER "gemgl", F_OK) ||
	       !write_text(DRIVER "bind", "gemgl");
}

FIXTURE_SETUP(teardown)
{
	start_display(self);
	self->fd = variant->leave(self);
	ASSERT_TRUE(self->fd >= 0 || self->page);
}

FIXTURE_TEARDOWN_PARENT(teardown)
{
	EXPECT_TRUE(restore());
}

TEST_F(teardown, unbind)
{
	ASSERT_EQ(0, write_text(DRIVER "unbind", "gemgl"));
	close(self->stage.fd);
	/* Time for a device that nothing holds to be freed. */
	usleep(50000);
	EXPECT_TRUE(variant->check(self));
}

/* The shutdown has to wait for a commit. */
TEST_F(teardown, interrupted_unbind)
{
	struct gate gate = make_gate(0);
	struct out_fences fences;

	ASSERT_EQ(0, commit_with_fences(&self->stage, self->target.fb,
					gate.sync_file,
					DRM_MODE_ATOMIC_NONBLOCK, &fences));
	interrupt_every(30);
	ASSERT_EQ(0, write_text(DRIVER "unbind", "gemgl"));
	interrupt_every(0);

	close(gate.sync_file);
	close(gate.client);
	EXPECT_EQ(1, fence_status(fences.writeback));
	EXPECT_EQ(1, fence_status(fences.crtc));
	close(fences.writeback);
	close(fences.crtc);
	close(self->stage.fd);
	usleep(50000);
	EXPECT_TRUE(variant->check(self));
}

TEST_F(teardown, unload)
{
	close(self->stage.fd);
	if (variant->holds_module) {
		EXPECT_EQ(-EWOULDBLOCK, unload());
		EXPECT_EQ(0, self->page ? munmap(self->page, PAGE) :
					  close(self->fd));
	}
	ASSERT_TRUE(EVENTUALLY(!unload()));
	EXPECT_TRUE(variant->holds_module || variant->check(self));
}

FIXTURE(under_way){};

FIXTURE_SETUP(under_way)
{
}

FIXTURE_TEARDOWN_PARENT(under_way)
{
	EXPECT_TRUE(restore());
}

static _Noreturn void read_until_gone(int crcs, bool polling)
{
	struct pollfd wait = { .fd = crcs, .events = POLLIN };
	char line[64];

	do
		MUST(!polling || poll(&wait, 1, -1) == 1);
	while (read(crcs, line, sizeof(line)) > 0);
	_exit(errno != EIO);
}

/* The CRTC is off, so no frame will end the wait. */
TEST_F(under_way, crc_reader_that_waits_ends_with_the_unbind)
{
	for (int polling = 0; polling < 2; polling++) {
		int fd = open_node("gemgl", PRIMARY_NODE), crcs = open_crcs();
		struct output output = find_output(fd);
		pid_t child;

		ASSERT_EQ(0, set_mode(&output, NULL, 0));
		child = fork();
		if (!child)
			read_until_gone(crcs, polling);
		usleep(200000);
		ASSERT_EQ(0, write_text(DRIVER "unbind", "gemgl"));
		EXPECT_EQ(0, wait_for(child));
		close(crcs);
		close(fd);
		ASSERT_TRUE(restore());
	}
}

TEST_F(under_way, commit_of_a_killed_master_ends_before_the_unload)
{
	FIXTURE_DATA(teardown) display;
	struct out_fences fences;
	pid_t child = fork();

	if (!child) {
		start_display(&display);
		MUST(!commit_with_fences(&display.stage, display.target.fb,
					 make_gate(300).sync_file,
					 DRM_MODE_ATOMIC_NONBLOCK, &fences));
		raise(SIGKILL);
	}
	ASSERT_EQ(128 + SIGKILL, wait_for(child));
	interrupt_every(30);
	EXPECT_TRUE(EVENTUALLY(!unload()));
	interrupt_every(0);
}

TEST_HARNESS_MAIN
