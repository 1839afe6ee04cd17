// SPDX-License-Identifier: MIT
/* Several outputs, and hot-plug. `gemgl` must be on PATH. */
#include <linux/netlink.h>
#include <sys/socket.h>

#include "../lib/fixture.h"
#include "../lib/stage.h"

#define EDID_FILE "/dev/shm/edid.bin"

static int plug(int fd, uint32_t output, uint32_t flags, const void *edid,
		uint32_t size)
{
	struct drm_gemgl_plug args = { .edid = (uintptr_t)edid,
				       .edid_size = size,
				       .output = output,
				       .flags = flags };

	return call(fd, DRM_IOCTL_GEMGL_PLUG, &args);
}

static int listen_for_uevents(void)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK,
			NETLINK_KOBJECT_UEVENT);

	MUST(fd >= 0 && !bind(fd, (struct sockaddr *)&kernel, sizeof(kernel)));
	return fd;
}

static int hot_plug_events(int fd)
{
	char event[1024];
	ssize_t size;
	int count = 0;

	while ((size = read(fd, event, sizeof(event))) > 0)
		count += memmem(event, size, "HOTPLUG=1", 9) &&
			 memmem(event, size, "gemgl", 5);
	return count;
}

static bool prints(const char *command, const char *wanted)
{
	FILE *output = popen(command, "re");
	char text[512] = "";

	MUST(output && fread(text, 1, sizeof(text) - 1, output));
	if (!pclose(output) && strstr(text, wanted))
		return true;
	printf("# %s\n", text);
	return false;
}

FIXTURE(plug)
{
	int fd;
	struct stage second;
};

FIXTURE_SETUP(plug)
{
	ASSERT_EQ(0, reload("display=1 outputs=4 overlays=16"));
	self->fd = open_node("gemgl", PRIMARY_NODE);
	self->second = stage_open(self->fd, 1);
}

FIXTURE_TEARDOWN_PARENT(plug)
{
	EXPECT_EQ(0, reload("display=1"));
}

/* Without a probe, as a client that is not master sees it. */
#define SECOND drmModeGetConnectorCurrent(self->fd, self->second.connector)

TEST_F(plug, changes_the_status_and_sends_an_event)
{
	int events = listen_for_uevents();

	EXPECT_EQ(24, drmModeGetPlaneResources(self->fd)->count_planes);
	EXPECT_EQ(DRM_MODE_DISCONNECTED, SECOND->connection);
	ASSERT_EQ(0, plug(self->fd, 1, DRM_GEMGL_PLUG_CONNECTED, NULL, 0));
	EXPECT_EQ(1, hot_plug_events(events));
	EXPECT_EQ(DRM_MODE_CONNECTED, SECOND->connection);
	EXPECT_STREQ("1024x768", SECOND->modes[0].name);

	ASSERT_EQ(0, plug(self->fd, 1, 0, NULL, 0));
	EXPECT_EQ(1, hot_plug_events(events));
	EXPECT_EQ(DRM_MODE_DISCONNECTED, SECOND->connection);
	EXPECT_EQ(0, SECOND->count_modes);
}

TEST_F(plug, edid_gives_the_modes_until_the_next_plug)
{
	struct edid edid = make_edid();
	drmModePropertyBlobRes *blob;

	ASSERT_EQ(0, plug(self->fd, 1, DRM_GEMGL_PLUG_CONNECTED, &edid,
			  sizeof(edid)));
	ASSERT_EQ(1, SECOND->count_modes);
	EXPECT_STREQ("1280x720", SECOND->modes[0].name);
	blob = drmModeGetPropertyBlob(
		self->fd,
		property_value(self->fd, self->second.connector, "EDID"));
	EXPECT_EQ(0, memcmp(&edid, blob->data, sizeof(edid)));

	ASSERT_EQ(0, plug(self->fd, 1, DRM_GEMGL_PLUG_CONNECTED, NULL, 0));
	EXPECT_STREQ("1024x768", SECOND->modes[0].name);
	EXPECT_EQ(0, property_value(self->fd, self->second.connector, "EDID"));
}

TEST_F(plug, refuses_bad_arguments_and_changes_nothing)
{
	const uint32_t on = DRM_GEMGL_PLUG_CONNECTED;
	struct edid edids[2] = { make_edid(), make_edid() };
	struct drm_gemgl_plug padded = { .pad = 1 };
	int events = listen_for_uevents();

	EXPECT_EQ(-ENOENT, plug(self->fd, 4, on, NULL, 0));
	EXPECT_EQ(-EINVAL, plug(self->fd, 1, 2, NULL, 0));
	EXPECT_EQ(-EINVAL, call(self->fd, DRM_IOCTL_GEMGL_PLUG, &padded));
	EXPECT_EQ(-EINVAL, plug(self->fd, 1, 0, edids, 128));
	EXPECT_EQ(-EINVAL, plug(self->fd, 1, on, edids, 127));
	EXPECT_EQ(-EINVAL, plug(self->fd, 1, on, edids, 256));
	EXPECT_EQ(-EINVAL, plug(self->fd, 1, on, edids, 1u << 31));
	EXPECT_EQ(-EFAULT, plug(self->fd, 1, on, BAD_POINTER, 128));
	/* An extension that is not there; then a bad checksum. */
	edids[0].bytes[126]++;
	edids[0].bytes[127]--;
	EXPECT_EQ(-EINVAL, plug(self->fd, 1, on, edids, 128));
	edids[0].bytes[126]--;
	EXPECT_EQ(-EINVAL, plug(self->fd, 1, on, edids, 128));

	MUST(!setuid(65534));
	EXPECT_EQ(-EACCES, plug(self->fd, 1, on, NULL, 0));
	EXPECT_EQ(DRM_MODE_DISCONNECTED, SECOND->connection);
	EXPECT_EQ(0, hot_plug_events(events));
}

TEST_F(plug, outputs_show_their_own_scenes_until_the_last_close)
{
	struct image images[4], targets[4];
	struct scene scenes[4] = {};
	struct stage stages[4];
	uint32_t overlay = self->second.planes[OVERLAY + 1];

	for (int i = 0; i < 4; i++) {
		stages[i] = stage_open(self->fd, i);
		stages[i].random = i;
		/* An overlay each; the others are not this output's to switch off. */
		for (int j = OVERLAY; j < MAX_LAYERS; j++)
			stages[i].planes[j] *= j == OVERLAY + i;
		scenes[i].width = scenes[i].height = 8 + i;
		images[i] = stage_image(&stages[i], DRM_FORMAT_XRGB8888, 6, 6);
		targets[i] = stage_image(&stages[i], DRM_FORMAT_XRGB8888, 8 + i,
					 8 + i);
		scene_put(&scenes[i], PRIMARY, &images[i]);
		scene_put(&scenes[i], OVERLAY + i, &images[i])->x = 3;
		scenes[i].layers[OVERLAY + i].rotation = DRM_MODE_ROTATE_180;
		ASSERT_EQ(0, stage_show(&stages[i], &scenes[i]));
	}
	for (int i = 0; i < 4; i++) {
		ASSERT_EQ(0, stage_write_back(&stages[i], &targets[i]));
		EXPECT_TRUE(distance_to_scene(&targets[i], &scenes[i]) == 0);
		munmap(images[i].bytes, images[i].size);
		munmap(targets[i].bytes, targets[i].size);
	}

	close(self->fd);
	self->fd = open_node("gemgl", PRIMARY_NODE);
	self->second = stage_open(self->fd, 1);
	EXPECT_EQ(0, property_value(self->fd, self->second.crtc, "ACTIVE"));
	EXPECT_EQ(DRM_MODE_ROTATE_0,
		  property_value(self->fd, overlay, "rotation"));
	EXPECT_EQ(0, vram_used());
}

TEST_F(plug, command_lists_plugs_and_unplugs)
{
	struct edid edid = make_edid();
	FILE *file = fopen(EDID_FILE, "we");

	MUST(file && fwrite(&edid, sizeof(edid), 1, file) && !fclose(file));
	EXPECT_TRUE(prints(
		"gemgl display unplug 1 && gemgl display plug --edid " EDID_FILE
		" Virtual-3 && gemgl display list",
		"OUTPUT     PLUGGED  ON   EDID  PREFERRED\n"
		"Virtual-1  no       yes  no    -\n"
		"Virtual-2  no       no   no    -\n"
		"Virtual-3  yes      no   yes   1280x720\n"
		"Virtual-4  no       no   no    -\n"));

	EXPECT_TRUE(fails_with("gemgl display 2>&1", "list, plug or unplug"));
	EXPECT_TRUE(fails_with("gemgl display plug 2>&1", "name the output"));
	EXPECT_TRUE(fails_with("gemgl display plug HDMI-1 2>&1",
			       "Virtual-1 to Virtual-4"));
	EXPECT_TRUE(fails_with("gemgl display plug 2 --edid /etc/passwd 2>&1",
			       "not a valid EDID"));
	EXPECT_TRUE(fails_with("gemgl display plug 2 --edid /dev/null 2>&1",
			       "not a valid EDID"));
	EXPECT_TRUE(fails_with("gemgl display plug 2 --edid /no/file 2>&1",
			       "No such file"));
	EXPECT_TRUE(fails_with(
		"setpriv --bounding-set -sys_admin gemgl display unplug 2 2>&1",
		"as root"));
	unlink(EDID_FILE);
}

TEST_HARNESS_MAIN
