// SPDX-License-Identifier: MIT
/* An unprivileged user, in a memory cgroup of its own. */
#include <grp.h>
#include <sys/stat.h>

#include "lib/fixture.h"

#define CGROUPS "/sys/fs/cgroup/"
#define GROUP CGROUPS "gemgl-test/"
#define NOBODY 65534
#define SECRET 0xc3

FIXTURE(user)
{
	int fd;
	/* Root's, made before the change of user. Its file is in another process. */
	pid_t owner;
	struct drm_gemgl_create secret;
	/* Made outside the cgroup, and never mapped there. */
	int roots_dma_buf;
	/* Opened by root, and so allowed to use flink names. */
	int primary;
};

static void hold_secrets(struct drm_gemgl_create *shareable)
{
	int fd = open_client();

	memset(map_heap(fd, MIB(1)) + create(fd, MIB(1), 0).offset, SECRET,
	       MIB(1));
	*shareable = create(fd, PAGE, SHAREABLE);
	memset(map(fd, shareable->offset, PAGE), SECRET, PAGE);
	raise(SIGSTOP);
}

FIXTURE_SETUP(user)
{
	pid_t owner = fork();
	int fd;

	if (!owner)
		hold_secrets(&self->secret);
	self->owner = owner;
	ASSERT_EQ(owner, waitpid(owner, NULL, WUNTRACED));

	self->primary = open_node("gemgl", PRIMARY_NODE);
	fd = open_client();
	self->roots_dma_buf =
		export_handle(fd, create(fd, MIB(8), SHAREABLE).handle);

	ASSERT_EQ(0, write_text(CGROUPS "cgroup.subtree_control", "+memory"));
	ASSERT_TRUE(!mkdir(GROUP, 0755) || errno == EEXIST);
	ASSERT_EQ(0, write_text(GROUP "memory.max", "48M"));
	ASSERT_EQ(0, write_text(GROUP "cgroup.procs", "0"));

	ASSERT_EQ(0, setgroups(0, NULL) || setgid(NOBODY) || setuid(NOBODY));
	self->fd = open_client();
}

FIXTURE_TEARDOWN_PARENT(user)
{
	kill(self->owner, SIGKILL);
	EXPECT_TRUE(EVENTUALLY(vram_used() == 0));
	EXPECT_TRUE(EVENTUALLY(!rmdir(GROUP)));
}

static uint64_t charged(const char *kind)
{
	return read_number(GROUP "memory.stat", kind);
}

TEST_F(user, cannot_reach_another_clients_bytes)
{
	struct drm_gemgl_mmap_offset offset = { .handle = self->secret.handle };
	struct path list = debugfs_path("gemgl_objects");

	EXPECT_EQ(-EACCES,
		  try_map(self->fd, self->secret.offset, PAGE, MAP_SHARED));
	EXPECT_EQ(-ENOENT,
		  call(self->fd, DRM_IOCTL_GEMGL_MMAP_OFFSET, &offset));
	EXPECT_EQ(-ENOENT, export_handle(self->fd, self->secret.handle));
	EXPECT_EQ(-EACCES, open_flink(self->fd, 1));
	EXPECT_EQ(-1, access(list.text, R_OK));

	create(self->fd, MIB(2), 0);
	EXPECT_TRUE(all_bytes_are(map_heap(self->fd, MIB(2)), MIB(2), 0));
}

TEST_F(user, shareable_mapping_cannot_grow)
{
	uint8_t *bytes =
		map(self->fd, create(self->fd, PAGE, SHAREABLE).offset, PAGE);

	EXPECT_EQ(MAP_FAILED, mremap(bytes, PAGE, 2 * PAGE, MREMAP_MAYMOVE));
}

TEST_F(user, cannot_raise_its_limit)
{
	EXPECT_EQ(-EPERM, set_limit(self->fd, query(self->fd).vram_size + 1));
	ASSERT_EQ(0, set_limit(self->fd, 100));
	EXPECT_EQ(-EPERM, set_limit(self->fd, 101));
	EXPECT_EQ(-EPERM, set_limit(dup(self->fd), 101));
	EXPECT_EQ(-ENOSPC, try_create(self->fd, 101, 0));
}

/* The kernel folds its per-CPU figures into memory.stat a little later. */
TEST_F(user, pages_are_charged)
{
	memset(map_heap(self->fd, MIB(8)) + create(self->fd, MIB(8), 0).offset,
	       1, MIB(8));
	EXPECT_TRUE(EVENTUALLY(charged("shmem ") >= MIB(7)));

	memset(map(self->fd, create(self->fd, MIB(8), SHAREABLE).offset,
		   MIB(8)),
	       1, MIB(8));
	EXPECT_TRUE(EVENTUALLY(charged("shmem ") >= MIB(15)));
}

TEST_F(user, heap_is_charged_beyond_its_objects)
{
	ASSERT_EQ(0, set_limit(self->fd, 0));
	memset(map_heap(self->fd, MIB(8)), 1, MIB(8));
	EXPECT_TRUE(EVENTUALLY(charged("shmem ") >= MIB(7)));
}

TEST_F(user, shareable_pages_are_charged_to_the_first_mapper)
{
	map(self->roots_dma_buf, 0, PAGE);
	EXPECT_TRUE(EVENTUALLY(charged("shmem ") >= MIB(7)));
}

TEST_F(user, objects_and_labels_are_charged)
{
	const uint32_t count = 2000;
	uint64_t before = charged("slab_unreclaimable ");
	char label[256] = "";

	for (uint32_t i = 0; i < count; i++)
		create(self->fd, 1, 0);
	EXPECT_TRUE(EVENTUALLY(charged("slab_unreclaimable ") >=
			       before + count * 350));

	before = charged("slab_unreclaimable ");
	for (uint32_t handle = 1; handle <= count; handle++)
		ASSERT_EQ(0, set_label(self->fd, handle, label, sizeof(label)));
	EXPECT_TRUE(EVENTUALLY(charged("slab_unreclaimable ") >=
			       before + count * sizeof(label)));
}

/* The core's own record of a handle is charged to nobody. */
TEST_F(user, further_handles_to_an_object_are_charged)
{
	const uint32_t count = 4000;
	int name = flink(self->primary,
			 create(self->primary, 1, SHAREABLE).handle);
	uint64_t before = charged("slab_unreclaimable ");

	for (uint32_t i = 0; i < count; i++)
		ASSERT_GT(open_flink(self->primary, name), 0);
	EXPECT_TRUE(EVENTUALLY(charged("slab_unreclaimable ") >=
			       before + count * 24));
}

TEST_F(user, closed_objects_structures_go_back_when_idle)
{
	const uint32_t count = 4000;
	uint64_t before = charged("slab_unreclaimable ");

	for (uint32_t i = 0; i < count; i++)
		create(self->fd, 1, 0);
	ASSERT_TRUE(EVENTUALLY(charged("slab_unreclaimable ") >=
			       before + count * 350));
	/* One in sixteen stays, so that the heap has no page to give back. */
	for (uint32_t handle = 1; handle <= count; handle++)
		MUST(handle % 16 == 1 || !gem_close(self->fd, handle));

	/* A client that is busy with a few needs no more than those. */
	EXPECT_TRUE(EVENTUALLY(
		!gem_close(self->fd, create(self->fd, 1, 0).handle) &&
		charged("slab_unreclaimable ") < before + count * 175));
}

/* Both do not fit, and there is no swap: the cache goes, or the process does. */
TEST_F(user, cache_yields_to_the_cgroup_limit)
{
	struct drm_gemgl_create object = create(self->fd, MIB(40), 0);
	uint8_t *heap = map_heap(self->fd, MIB(40));

	memset(heap + object.offset, 1, MIB(40));
	ASSERT_EQ(0, gem_close(self->fd, object.handle));

	ASSERT_NE(MAP_FAILED,
		  mmap(NULL, MIB(24), PROT_READ | PROT_WRITE,
		       MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0));
	EXPECT_LE(resident_bytes(heap, MIB(40)), MIB(24));
	EXPECT_EQ(0, read_number(GROUP "memory.events", "oom_kill "));
}

TEST_HARNESS_MAIN
