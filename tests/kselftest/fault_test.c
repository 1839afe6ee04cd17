// SPDX-License-Identifier: MIT
/* Fails each allocation and each user copy in turn. Needs the debug kernel. */
#include "lib/fixture.h"
#include "lib/kms.h"
#include "lib/syncobj.h"

#define DEBUGFS "/sys/kernel/debug/"
#define PATTERN 0x6b
#define SIDE 8

/* A client as an operation finds it, with objects that must come to no harm. */
struct scene {
	struct path render;
	int fd;
	struct drm_gemgl_create private;
	struct drm_gemgl_create shareable;
	uint64_t heap_offset;
	int name;
	int dma_buf;
	int foreign_dma_buf;
	int syncobj_file;
};

static int close_result(int fd)
{
	return fd < 0 ? fd : close(fd);
}

static int op_open(struct scene *scene)
{
	int fd = open(scene->render.text, O_RDWR);

	return close_result(fd < 0 ? -errno : fd);
}

static int op_query(struct scene *scene)
{
	struct drm_gemgl_query args;

	return call(scene->fd, DRM_IOCTL_GEMGL_QUERY, &args);
}

/* Large enough that the heap must grow its page bitmap. */
static int op_create(struct scene *scene)
{
	return try_create(scene->fd, MIB(200), 0);
}

static int op_create_shareable(struct scene *scene)
{
	return try_create(scene->fd, PAGE, SHAREABLE);
}

static int op_create_charge(struct scene *scene)
{
	return try_create(scene->fd, MIB(1), CHARGE);
}

static int op_create_dumb(struct scene *scene)
{
	struct drm_mode_create_dumb args = { .width = 8,
					     .height = 8,
					     .bpp = 32 };

	return call(scene->fd, DRM_IOCTL_MODE_CREATE_DUMB, &args);
}

static int op_close(struct scene *scene)
{
	return gem_close(scene->fd, scene->shareable.handle);
}

static int op_close_batch(struct scene *scene)
{
	return close_batch(scene->fd, &scene->shareable.handle, 1, NULL);
}

static int op_label(struct scene *scene)
{
	return set_label(scene->fd, scene->private.handle, "label", 5);
}

static int op_set_limit(struct scene *scene)
{
	return set_limit(scene->fd, MIB(1));
}

static int op_mmap_offset(struct scene *scene)
{
	struct drm_gemgl_mmap_offset args = { .handle =
						      scene->shareable.handle };

	return call(scene->fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &args);
}

static int map_at(int fd, uint64_t offset, size_t size)
{
	return mmap(NULL, size, PROT_READ, MAP_SHARED, fd, offset) ==
			       MAP_FAILED ?
		       -errno :
		       0;
}

static int op_map_heap(struct scene *scene)
{
	return map_at(scene->fd, scene->heap_offset, MIB(64));
}

static int op_map_shareable(struct scene *scene)
{
	return map_at(scene->fd, scene->shareable.offset,
		      scene->shareable.size);
}

static int op_map_dma_buf(struct scene *scene)
{
	return map_at(scene->dma_buf, 0, PAGE);
}

static int op_export(struct scene *scene)
{
	return close_result(export_handle(scene->fd, scene->shareable.handle));
}

static int op_import(struct scene *scene)
{
	return import_dma_buf(scene->fd, scene->dma_buf);
}

static int op_import_foreign(struct scene *scene)
{
	return import_dma_buf(scene->fd, scene->foreign_dma_buf);
}

static int op_open_flink(struct scene *scene)
{
	return open_flink(scene->fd, scene->name);
}

static int op_add_fb(struct scene *scene)
{
	return add_fb(scene->fd, scene->shareable.handle, 32, 32,
		      DRM_FORMAT_XRGB8888);
}

static int op_attach_fence(struct scene *scene)
{
	return attach_fence(scene->fd, scene->shareable.handle, 0, 0);
}

static int op_capture(struct scene *scene)
{
	static uint32_t pixels[SIDE * SIDE];
	struct drm_gemgl_capture args = { .pixels = (uintptr_t)pixels,
					  .size = sizeof(pixels) };

	return call(scene->fd, DRM_IOCTL_GEMGL_CAPTURE, &args);
}

static int op_map_other_device(struct scene *scene)
{
	struct drm_mode_map_dumb args = {};
	int ret = op_import_foreign(scene);

	if (ret < 0)
		return ret;
	args.handle = ret;
	ret = call(scene->fd, DRM_IOCTL_MODE_MAP_DUMB, &args);
	ret = ret ?: map_at(scene->fd, args.offset, PAGE);
	/* A failure must leave nothing. */
	if (ret)
		gem_close(scene->fd, args.handle);
	return ret;
}

static int op_use_timeline(struct scene *scene)
{
	int fd = scene->fd, handle = syncobj_create(fd, SIGNALLED);
	int ret = handle < 0 ? handle : syncobj_signal(fd, AT(handle, 1));

	ret = ret ?: syncobj_transfer(fd, AT(handle, 1), AT(handle, 2), 0);
	ret = ret ?: syncobj_wait(fd, AT(handle, 2), 0, 0);
	ret = ret ?: syncobj_reset(fd, handle);
	ret = ret ?: close_result(syncobj_eventfd(fd, AT(handle, 1), 0));
	return ret ?: (int)syncobj_query(fd, handle, 0);
}

static int op_share_syncobj(struct scene *scene)
{
	int handle = syncobj_from_fd(scene->fd, scene->syncobj_file);
	int ret = handle < 0 ? handle :
			       close_result(syncobj_to_fd(scene->fd, handle));
	int sync_file = ret ?: syncobj_export_fence(scene->fd, AT(handle, 0));

	/* The core says EINVAL when it cannot allocate a sync file. */
	if (sync_file < 0)
		return sync_file == -EINVAL && !ret ? -ENOMEM : sync_file;
	return syncobj_import_fence(scene->fd, AT(handle, 0), sync_file);
}

FIXTURE(fault)
{
	struct scene scene;
};

FIXTURE_VARIANT(fault)
{
	int (*operation)(struct scene * scene);
};

#define OPERATION(name)                  \
	FIXTURE_VARIANT_ADD(fault, name) \
	{                                \
		op_##name                \
	}

OPERATION(open);
OPERATION(query);
OPERATION(create);
OPERATION(create_shareable);
OPERATION(create_charge);
OPERATION(create_dumb);
OPERATION(close);
OPERATION(close_batch);
OPERATION(label);
OPERATION(set_limit);
OPERATION(mmap_offset);
OPERATION(map_heap);
OPERATION(map_shareable);
OPERATION(map_dma_buf);
OPERATION(export);
OPERATION(import);
OPERATION(import_foreign);
OPERATION(open_flink);
OPERATION(add_fb);
OPERATION(attach_fence);
OPERATION(capture);
OPERATION(map_other_device);
OPERATION(use_timeline);
OPERATION(share_syncobj);

FIXTURE_SETUP(fault)
{
	static const char *const off[] = {
		DEBUGFS "failslab/ignore-gfp-wait",
		DEBUGFS "failslab/verbose",
		DEBUGFS "fail_page_alloc/ignore-gfp-wait",
		DEBUGFS "fail_page_alloc/ignore-gfp-highmem",
		DEBUGFS "fail_page_alloc/min-order",
		DEBUGFS "fail_page_alloc/verbose",
		DEBUGFS "fail_usercopy/verbose",
	};
	int exporter, other;
	uint32_t handle;

	if (variant->operation == op_map_other_device) {
		ASSERT_EQ(0, reload("display=1 devices=2"));
		exporter = open_node("gemgl.1", PRIMARY_NODE);
	} else {
		exporter = open_other_driver("vgem");
	}
	other = open_node("gemgl", PRIMARY_NODE);
	handle = create(other, PAGE, SHAREABLE).handle;

	if (variant->operation == op_capture) {
		struct output output = find_output(other);
		drmModeModeInfo mode = tiny_mode(SIDE, SIDE);

		ASSERT_EQ(0, set_mode(&output, &mode,
				      add_fb(other, handle, SIDE, SIDE,
					     DRM_FORMAT_XRGB8888)));
	}

	for (size_t i = 0; i < ARRAY_SIZE(off); i++)
		ASSERT_EQ(0, write_text(off[i], "0"));

	self->scene.render = node_path("gemgl", RENDER_NODE);
	self->scene.name = flink(other, handle);
	self->scene.dma_buf = export_handle(other, handle);
	self->scene.foreign_dma_buf = export_handle(
		exporter, create_dumb(exporter, 32, 32, 32).handle);
	self->scene.syncobj_file =
		syncobj_to_fd(other, syncobj_create(other, SIGNALLED));
}

FIXTURE_TEARDOWN_PARENT(fault)
{
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
	if (variant->operation == op_map_other_device)
		EXPECT_EQ(0, reload("display=1"));
}

enum {
	FAILED_CLEANLY = 10,
	GOT_BY,
	NOT_REACHED
};

/* Runs in a process of its own, whose exit releases whatever was made. */
static int attempt(struct scene *scene, int (*operation)(struct scene *),
		   int nth)
{
	int control = open("/proc/thread-self/fail-nth", O_RDWR);
	struct drm_gemgl_query before, after;
	char text[16], left[16] = "";
	uint8_t *witness;
	int length, ret;

	scene->fd = open_node("gemgl", PRIMARY_NODE);
	scene->private = create(scene->fd, PAGE, 0);
	scene->shareable = create(scene->fd, 3 * PAGE, SHAREABLE);
	witness = map_heap(scene->fd, PAGE) + scene->private.offset;
	memset(witness, PATTERN, PAGE);
	before = query(scene->fd);
	scene->heap_offset = before.heap_mmap_offset;

	length = snprintf(text, sizeof(text), "%d", nth);
	MUST(write(control, text, length) == length);
	ret = operation(scene);
	/* With one failure to go, this call's own copy takes it. */
	length = pread(control, left, sizeof(left) - 1, 0);
	while (write(control, "0", 1) != 1)
		MUST(errno == EFAULT || errno == ENOMEM);

	after = query(scene->fd);
	MUST(all_bytes_are(witness, PAGE, PATTERN));
	if (ret >= 0)
		return length < 0 || left[0] != '0' ? NOT_REACHED : GOT_BY;

	errno = -ret;
	MUST(ret == -ENOMEM || ret == -EFAULT);
	/* A fault in the last copy is as if another thread unmapped the result. */
	if (ret == -ENOMEM) {
		/* A range that was taken and given back counts as cached. */
		after.client_cached = before.client_cached;
		MUST(!memcmp(&before, &after, sizeof(before)));
		MUST(operation(scene) >= 0);
	}
	return FAILED_CLEANLY;
}

TEST_F(fault, each_failure_is_clean)
{
	int failures = 0, outcome = 0;

	for (int nth = 1; outcome != NOT_REACHED; nth++) {
		pid_t child = fork();

		if (!child)
			_exit(attempt(&self->scene, variant->operation, nth));
		outcome = wait_for(child);
		ASSERT_TRUE(outcome >= FAILED_CLEANLY && outcome <= NOT_REACHED)
		TH_LOG("failure %d ended with status %d", nth, outcome);
		ASSERT_TRUE(EVENTUALLY(vram_used() == PAGE));
		failures += outcome == FAILED_CLEANLY;
	}
	TH_LOG("%d failures", failures);
	EXPECT_GT(failures, 0);
}

TEST_HARNESS_MAIN
