// SPDX-License-Identifier: MIT
/* Several devices, and the commands that reach them. `gemgl` must be on PATH. */
#include <png.h>

#include "../lib/fixture.h"
#include "../lib/readback.h"
#include "../lib/syncobj.h"

#define DRIVER "/sys/bus/platform/drivers/gemgl/"
#define DEVICES 4
#define SIDE 32
#define SIZE (SIDE * SIDE * 4)

static const char *const names[DEVICES] = { "gemgl", "gemgl.1", "gemgl.2",
					    "gemgl.3" };

static bool is_bound(int device)
{
	struct path path;

	snprintf(path.text, sizeof(path.text), DRIVER "%s", names[device]);
	return !access(path.text, F_OK);
}

static uint64_t used_on(int device)
{
	return read_number(debugfs_path_of(names[device], "gemgl_vram").text,
			   "used");
}

/* A load is slow, so it is done only where a device is missing. */
static int load_all(void)
{
	for (int i = 0; i < DEVICES; i++)
		if (!is_bound(i))
			return reload(
				"devices=4 display=1 outputs=2 overlays=0 vram_mb=8");
	return 0;
}

static bool nothing_is_left(void)
{
	for (int i = 0; i < DEVICES; i++)
		if (is_bound(i) && used_on(i))
			return false;
	return !module_users();
}

#define FOUR_DEVICES(name)                                  \
	FIXTURE(name){};                                    \
	FIXTURE_SETUP(name)                                 \
	{                                                   \
		ASSERT_EQ(0, load_all());                   \
	}                                                   \
	FIXTURE_TEARDOWN_PARENT(name)                       \
	{                                                   \
		EXPECT_TRUE(EVENTUALLY(nothing_is_left())); \
	}

FOUR_DEVICES(commands)
FOUR_DEVICES(devices)

static struct stage open_stage(int device)
{
	struct stage stage =
		stage_open(open_node(names[device], PRIMARY_NODE), 0);

	stage.refresh = 50;
	stage.from_start = true;
	stage.random = 1 + device;
	return stage;
}

/* The same pixels as @image of @maker, in a framebuffer of @stage. */
static struct image borrow(const struct stage *stage, const struct stage *maker,
			   struct image image)
{
	int dma_buf = export_handle(maker->fd, image.handle);
	int fb;

	image.handle = import_dma_buf(stage->fd, dma_buf);
	close(dma_buf);
	fb = add_fb(stage->fd, image.handle, SIDE, SIDE, DRM_FORMAT_XRGB8888);
	MUST(fb > 0);
	image.fb = fb;
	return image;
}

static struct image make_image(struct stage *stage)
{
	return stage_image(stage, DRM_FORMAT_XRGB8888, SIDE, SIDE);
}

static int show(const struct stage *stage, const struct image *image)
{
	struct scene scene = { .width = SIDE, .height = SIDE };

	scene_put(&scene, PRIMARY, image);
	return stage_show(stage, &scene);
}

static uint32_t crc_on(int device, const struct stage *stage)
{
	int crcs = open_crcs_of(names[device]);
	uint32_t crc = next_crc(stage->fd, crcs);

	close(crcs);
	return crc;
}

TEST_F(devices, each_has_its_own_vram_and_counters)
{
	for (int i = 0; i < DEVICES; i++) {
		int fd = open_node(names[i], RENDER_NODE);

		EXPECT_EQ(0, query(fd).vram_used);
		EXPECT_EQ(0, try_create(fd, MIB(8) - i, 0));
		EXPECT_EQ(-ENOSPC,
			  try_create(open_node(names[i], RENDER_NODE), 4, 0));
		EXPECT_EQ(i, fdinfo(fd, "gemgl-device"));
	}
	for (int i = 0; i < DEVICES; i++)
		EXPECT_EQ(MIB(8) - i, used_on(i));
}

/* Mesa and wlroots find a device's other node in this way. */
TEST_F(devices, libdrm_tells_them_apart)
{
	for (int i = 0; i < DEVICES; i++) {
		drmDevice *device;

		ASSERT_EQ(0, drmGetDevice2(open_node(names[i], RENDER_NODE), 0,
					   &device));
		EXPECT_EQ(0, strcmp(node_path(names[i], PRIMARY_NODE).text,
				    device->nodes[DRM_NODE_PRIMARY]));
		EXPECT_EQ(0, strcmp(node_path(names[i], RENDER_NODE).text,
				    device->nodes[DRM_NODE_RENDER]));
		drmFreeDevice(&device);
	}
}

TEST_F(devices, each_shows_a_buffer_of_the_next)
{
	struct stage stages[DEVICES];
	struct image images[DEVICES];

	for (int i = 0; i < DEVICES; i++)
		stages[i] = open_stage(i);
	for (int i = 0; i < DEVICES; i++) {
		struct stage *maker = &stages[(i + 1) % DEVICES];

		images[i] = borrow(&stages[i], maker, make_image(maker));
		ASSERT_EQ(0, show(&stages[i], &images[i]));
	}
	for (int i = 0; i < DEVICES; i++) {
		EXPECT_EQ(crc_of(&images[i]), crc_on(i, &stages[i]));
		/* The same memory, and charged once: to the device that made it. */
		images[i].bytes[0]++;
		EXPECT_EQ(crc_of(&images[i]), crc_on(i, &stages[i]));
		EXPECT_EQ(images[i].size, used_on(i));
		EXPECT_EQ(images[i].size,
			  query(stages[i].fd).client_foreign_bytes);
	}
}

TEST_F(devices, buffer_of_another_is_mapped_by_its_handle)
{
	int maker = open_client(), fd = open_node(names[1], RENDER_NODE);
	struct drm_gemgl_create object = create(maker, 2 * PAGE, SHAREABLE);
	int dma_buf = export_handle(maker, object.handle);
	struct drm_mode_map_dumb args = { .handle =
						  import_dma_buf(fd, dma_buf) };
	uint8_t *bytes;

	ASSERT_EQ(0, call(fd, DRM_IOCTL_MODE_MAP_DUMB, &args));
	bytes = map(fd, args.offset, 2 * PAGE);
	EXPECT_EQ(-EINVAL, try_map(fd, args.offset, 3 * PAGE, MAP_SHARED));
	EXPECT_EQ(-EINVAL, try_map(fd, args.offset, PAGE, MAP_PRIVATE));
	EXPECT_EQ(-EINVAL, try_map(open_node(names[1], RENDER_NODE),
				   args.offset, PAGE, MAP_SHARED));

	/* The next object gets the same handle. */
	ASSERT_EQ(0, gem_close(fd, args.handle));
	EXPECT_EQ(-EINVAL, try_map(fd, args.offset, PAGE, MAP_SHARED));
	ASSERT_EQ(args.handle, create(fd, PAGE, 0).handle);
	EXPECT_EQ(-EINVAL, try_map(fd, args.offset, PAGE, MAP_SHARED));

	close(fd);
	memset(bytes, 7, 2 * PAGE);
	EXPECT_TRUE(all_bytes_are(map(maker, object.offset, 2 * PAGE), 2 * PAGE,
				  7));
}

TEST_F(devices, flip_waits_for_a_fence_of_the_maker)
{
	struct stage maker = open_stage(0), stage = open_stage(1);
	struct image front = make_image(&stage), made = make_image(&maker);
	struct image back = borrow(&stage, &maker, made);
	int crcs, fence;

	ASSERT_EQ(0, show(&stage, &front));
	crcs = open_crcs_of(names[1]);
	fence = attach_fence(maker.fd, made.handle, DRM_GEMGL_FENCE_WRITE, 0);
	ASSERT_EQ(0, drmModePageFlip(stage.fd, stage.crtc, back.fb,
				     DRM_MODE_PAGE_FLIP_EVENT, NULL));
	for (int frame = 0; frame < 3; frame++)
		EXPECT_EQ(crc_of(&front), next_crc(stage.fd, crcs));
	EXPECT_EQ(0, signal_fence(maker.fd, fence));
	read_event(stage.fd);
	EXPECT_EQ(crc_of(&back), next_crc(stage.fd, crcs));
}

TEST_F(devices, sync_object_passes_between_them)
{
	int first = open_client(), second = open_node(names[1], RENDER_NODE);
	int timeline = syncobj_create(first, 0);
	int shared = syncobj_from_fd(second, syncobj_to_fd(first, timeline));

	ASSERT_EQ(0, syncobj_signal(second, AT(shared, 7)));
	EXPECT_EQ(7, syncobj_query(first, timeline, 0));
}

TEST_F(devices, picture_outlives_the_device_that_made_it)
{
	struct stage maker = open_stage(2), stage = open_stage(1);
	struct image image = borrow(&stage, &maker, make_image(&maker));

	ASSERT_EQ(0, show(&stage, &image));
	ASSERT_EQ(0, write_text(DRIVER "unbind", names[2]));
	EXPECT_EQ(-ENODEV, try_create(maker.fd, 1, 0));
	close(maker.fd);
	image.bytes[0]++;
	EXPECT_EQ(crc_of(&image), crc_on(1, &stage));

	ASSERT_EQ(0, write_text(DRIVER "bind", names[2]));
	EXPECT_EQ(0, used_on(2));
	EXPECT_EQ(2, fdinfo(open_node(names[2], RENDER_NODE), "gemgl-device"));
}

TEST_F(devices, maker_outlives_the_device_that_showed_its_buffer)
{
	struct stage maker = open_stage(0), stage = open_stage(1);
	struct image made = make_image(&maker);
	struct image image = borrow(&stage, &maker, made);

	ASSERT_EQ(0, show(&stage, &image));
	ASSERT_EQ(0, write_text(DRIVER "unbind", names[1]));
	ASSERT_EQ(0, show(&maker, &made));
	EXPECT_EQ(crc_of(&made), crc_on(0, &maker));
	EXPECT_EQ(0, write_text(DRIVER "bind", names[1]));
}

/* Whether a shell command succeeds, with @wanted in its output. */
static bool prints(const char *command, const char *wanted)
{
	FILE *output = popen(command, "re");
	char text[2048] = "";

	MUST(output && fread(text, 1, sizeof(text) - 1, output));
	if (!pclose(output) && strstr(text, wanted))
		return true;
	printf("# %s\n", text);
	return false;
}

static bool screenshot_is(const char *options, const struct image *image)
{
	png_image png = { .version = PNG_IMAGE_VERSION };
	uint8_t pixels[SIZE];
	struct image shot = { .width = SIDE, .height = SIDE, .bytes = pixels };
	char command[256];

	snprintf(command, sizeof(command),
		 "gemgl screenshot %s /dev/shm/screen.png", options);
	MUST(!system(command));
	MUST(png_image_begin_read_from_file(&png, "/dev/shm/screen.png"));
	if (png.width != SIDE || png.height != SIDE)
		return false;
	png.format = PNG_FORMAT_BGRA;
	MUST(png_image_finish_read(&png, NULL, pixels, 0, NULL));
	return crc_of(&shot) == crc_of(image);
}

TEST_F(commands, screenshot_reaches_each)
{
	struct stage stage = open_stage(2);
	struct image image = make_image(&stage);
	char by_path[128];

	snprintf(by_path, sizeof(by_path), "--device %s",
		 node_path(names[2], PRIMARY_NODE).text);
	ASSERT_EQ(0, show(&stage, &image));
	EXPECT_TRUE(screenshot_is("--device kernel:2", &image));
	EXPECT_TRUE(screenshot_is(by_path, &image));
	EXPECT_TRUE(screenshot_is("--output Virtual-5", &image));
	setenv("GEMGL_DEVICE", "kernel:2", 1);
	EXPECT_TRUE(screenshot_is("", &image));
}

TEST_F(commands, display_command_reaches_each)
{
	EXPECT_TRUE(prints(
		"gemgl display --device kernel:3 plug 2 && gemgl display --device kernel:3 list",
		"\nVirtual-8  yes"));
	EXPECT_TRUE(prints(
		"gemgl display unplug Virtual-8 && gemgl display list --device kernel:3",
		"\nVirtual-8  no"));
	EXPECT_TRUE(fails_with(
		"gemgl display --device kernel:1 plug Virtual-1 2>&1",
		"an output of kernel:0"));
	EXPECT_TRUE(fails_with("gemgl display --device kernel:1 plug 3 2>&1",
			       "outputs=3"));
	EXPECT_TRUE(fails_with("gemgl display --device kernel:4 list 2>&1",
			       "kernel:0 to kernel:3"));
	EXPECT_TRUE(fails_with("gemgl display --device /dev/null list 2>&1",
			       "not a gemgl device"));
}

TEST_F(commands, info_and_top_name_each)
{
	char wanted[256];

	snprintf(wanted, sizeof(wanted), "kernel, %s\n",
		 node_path(names[3], RENDER_NODE).text);
	EXPECT_TRUE(prints("gemgl info --device kernel:3", wanted));
	EXPECT_TRUE(fails_with("gemgl run --device kernel:01 true 2>&1",
			       "kernel:0 to kernel:3"));

	create(open_node(names[3], RENDER_NODE), 1, 0);
	EXPECT_TRUE(prints("gemgl top --once", " device=kernel:3 "));
}

TEST_F(commands, default_is_the_first_that_is_bound)
{
	ASSERT_EQ(0, write_text(DRIVER "unbind", names[0]));
	EXPECT_TRUE(prints("gemgl display list", "\nVirtual-3  yes"));
	EXPECT_TRUE(fails_with("gemgl display --device kernel:0 list 2>&1",
			       "must not be unbound"));
	EXPECT_EQ(0, write_text(DRIVER "bind", names[0]));
}

/* The last case, since it leaves the module as the other tests expect it. */
TEST_F(devices, default_is_one_device)
{
	ASSERT_EQ(0, reload("display=1"));
	EXPECT_EQ(0, access(DRIVER "gemgl", F_OK));
	EXPECT_NE(0, access("/sys/bus/platform/devices/gemgl.1", F_OK));
	EXPECT_TRUE(fails_with("gemgl screenshot --device kernel:1 - 2>&1",
			       "devices=2"));
}

TEST_HARNESS_MAIN
