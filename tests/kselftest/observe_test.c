// SPDX-License-Identifier: MIT
/* What others can see of a client: fdinfo, debugfs and the tracepoints. */
#include <sys/prctl.h>

#include "lib/fixture.h"

#define TRACING "/sys/kernel/tracing/"

TWO_CLIENTS(observe, RENDER_NODE)

static __attribute__((format(printf, 2, 3))) bool
file_has(const char *path, const char *format, ...)
{
	char *text = read_text(path), wanted[512];
	va_list args;
	bool found;

	va_start(args, format);
	vsnprintf(wanted, sizeof(wanted), format, args);
	va_end(args);

	found = strstr(text, wanted);
	if (!found)
		printf("# %s lacks: %s\n", path, wanted);
	free(text);
	return found;
}

static unsigned long long client_id(int fd)
{
	return fdinfo(fd, "drm-client-id");
}

TEST_F(observe, fdinfo_has_the_usage_stats)
{
	uint8_t *heap = map_heap(self->fd, PAGE);
	char path[64];

	ASSERT_EQ(0, set_limit(self->fd, 5000));
	heap[create(self->fd, 100, 0).offset] = 1;
	ASSERT_GE(export_handle(self->fd,
				create(self->fd, 23, SHAREABLE).handle),
		  0);

	snprintf(path, sizeof(path), "/proc/self/fdinfo/%d", self->fd);
	EXPECT_TRUE(file_has(path,
			     "\ndrm-driver:\tgemgl\n"
			     "drm-client-id:\t%llu\n"
			     "drm-total-memory:\t123\n"
			     "drm-shared-memory:\t23\n"
			     "drm-resident-memory:\t123\n"
			     "drm-purgeable-memory:\t0\n"
			     "drm-active-memory:\t0\n"
			     "gemgl-handles:\t2\n"
			     "gemgl-bytes:\t123\n"
			     "gemgl-cached-bytes:\t0\n"
			     "gemgl-limit-bytes:\t5000\n"
			     "gemgl-image-handles:\t0\n"
			     "gemgl-image-bytes:\t0\n",
			     client_id(self->fd)));
}

TEST_F(observe, client_id_follows_the_open_file)
{
	unsigned long long id = client_id(self->fd);

	EXPECT_EQ(id, client_id(dup(self->fd)));
	EXPECT_NE(id, client_id(self->other));

	id = client_id(self->other);
	close(self->other);
	EXPECT_NE(id, client_id(open_client()));
}

TEST_F(observe, debugfs_lists_objects_and_escapes_text)
{
	static const char label[] = "a b\n\0\"\\\033[2J\x7f\xff";
	struct path list = debugfs_path("gemgl_objects");
	struct path vram = debugfs_path("gemgl_vram");
	uint32_t first, second;
	int fd;

	MUST(!prctl(PR_SET_NAME, "new\nline"));
	fd = open_client();
	first = create(fd, 100, 0).handle;
	second = create(fd, 5000, SHAREABLE).handle;
	ASSERT_EQ(0, set_label(fd, first, label, sizeof(label) - 1));
	ASSERT_EQ(0, set_label(fd, second, "old", 3));
	ASSERT_EQ(0, set_label(fd, second, "mesh, and more", 4));
	ASSERT_EQ(-EFAULT, set_label(fd, second, BAD_POINTER, 4));

	EXPECT_TRUE(
		file_has(list.text,
			 "client pid handle size kind offset command label\n"
			 "%llu %d %u 100 private 0 \"new\\x0aline\" "
			 "\"a b\\x0a\\x00\\x22\\x5c\\x1b[2J\\x7f\\xff\"\n",
			 client_id(fd), getpid(), first));
	EXPECT_TRUE(file_has(list.text,
			     " %u 5000 shareable - \"new\\x0aline\" \"mesh\"\n",
			     second));
	ASSERT_EQ(0, set_label(fd, second, NULL, 0));
	EXPECT_TRUE(file_has(list.text,
			     " 5000 shareable - \"new\\x0aline\" \"\"\n"));

	EXPECT_EQ(5100, read_number(vram.text, "used"));
	EXPECT_EQ(query(fd).vram_size, read_number(vram.text, "size"));
}

TEST_F(observe, debugfs_lists_a_charge_as_an_image)
{
	struct path list = debugfs_path("gemgl_objects");
	uint32_t handle = create(self->fd, 300, CHARGE).handle;

	ASSERT_EQ(0, set_label(self->fd, handle, "sky", 3));
	EXPECT_TRUE(file_has(list.text,
			     " %u 300 image - \"observe_test\" \"sky\"\n",
			     handle));
}

TEST_F(observe, debugfs_list_is_whole_across_reads)
{
	struct path list = debugfs_path("gemgl_objects");
	unsigned long sizes = 0;
	char *text, *line;

	for (int size = 1; size <= 1000; size++)
		create(size % 3 ? self->fd : self->other, size, 0);

	text = read_text(list.text);
	for (line = strchr(text, '\n') + 1; *line;
	     line = strchr(line, '\n') + 1) {
		unsigned long size = 0;

		EXPECT_EQ(1, sscanf(line, "%*u %*u %*u %lu", &size));
		sizes += size;
	}
	EXPECT_EQ(1000 * 1001 / 2, sizes);
	free(text);
}

TEST_F(observe, tracepoints_report_create_and_release)
{
	static const char *const kinds[] = { "private", "shareable", "image" };
	uint32_t handles[3];

	ASSERT_EQ(0, write_text(TRACING "trace", ""));
	ASSERT_EQ(0, write_text(TRACING "events/gemgl/enable", "1"));
	handles[0] = create(self->fd, 77, 0).handle;
	handles[1] = create(self->fd, 77, SHAREABLE).handle;
	handles[2] = create(self->fd, 77, CHARGE).handle;
	EXPECT_EQ(0, close_batch(self->fd, handles, 3, NULL));
	ASSERT_EQ(0, write_text(TRACING "events/gemgl/enable", "0"));

	for (int i = 0; i < 6; i++)
		EXPECT_TRUE(file_has(
			TRACING "trace",
			"gemgl_object_%s: client=%llu handle=%u size=77 kind=%s\n",
			i < 3 ? "create" : "release", client_id(self->fd),
			handles[i % 3], kinds[i % 3]));
}

TEST_HARNESS_MAIN
