// SPDX-License-Identifier: MIT
/* The heap on a machine that swaps, here to a RAM disk. */
#include <inttypes.h>
#include <linux/mman.h>
#include <sys/stat.h>
#include <sys/swap.h>

#include "../lib/fixture.h"

#define CGROUPS "/sys/fs/cgroup/"
#define GROUP CGROUPS "gemgl-swap/"
#define DISK "/dev/ram0"
#define HUGE_PAGE MIB(2)
#define LIVE KIB(768)

FIXTURE(swap){};

FIXTURE_SETUP(swap)
{
	ASSERT_EQ(
		0,
		system("modprobe brd rd_nr=1 rd_size=65536 && mkswap -q " DISK));
	ASSERT_EQ(0, swapon(DISK, 0));
	ASSERT_EQ(0, write_text(CGROUPS "cgroup.subtree_control", "+memory"));
	ASSERT_TRUE(!mkdir(GROUP, 0755) || errno == EEXIST);
	ASSERT_EQ(0, write_text(GROUP "cgroup.procs", "0"));
}

FIXTURE_TEARDOWN_PARENT(swap)
{
	EXPECT_TRUE(EVENTUALLY(!rmdir(GROUP)));
	EXPECT_EQ(0, swapoff(DISK));
}

static uint8_t *map_heap_aligned(int fd, size_t size)
{
	uint8_t *room = mmap(NULL, size + HUGE_PAGE, PROT_NONE,
			     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	uint8_t *heap = mmap(room + (-(uintptr_t)room & (HUGE_PAGE - 1)), size,
			     PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, fd,
			     query(fd).heap_mmap_offset);

	MUST(room != MAP_FAILED && heap != MAP_FAILED);
	return heap;
}

/*
 * A collapse locks the folios of a huge page in order, and swaps in those that
 * are out. Here the first are cached and the last are out, and the cgroup has
 * room for the huge page alone: so the swap-in enters reclaim, with the cached
 * folios locked.
 */
TEST_F(swap, collapse_into_a_full_cgroup_does_not_deadlock)
{
	int fd = open_client();
	uint8_t *heap = map_heap_aligned(fd, HUGE_PAGE);
	uint32_t freed = create(fd, HUGE_PAGE - LIVE, 0).handle;
	uint8_t *live = heap + create(fd, LIVE, 0).offset;
	char limit[32];

	ASSERT_EQ(heap + HUGE_PAGE - LIVE, live);
	memset(heap, 7, HUGE_PAGE);
	ASSERT_TRUE(EVENTUALLY(!madvise(live, LIVE, MADV_PAGEOUT) &&
			       resident_bytes(live, LIVE) < KIB(128)));

	/* Reclaim finds nothing to take. The swap-in must fail, not the test. */
	ASSERT_EQ(0, write_text("/proc/self/oom_score_adj", "-1000"));
	snprintf(limit, sizeof(limit), "%" PRIu64,
		 read_number(GROUP "memory.current", "") + HUGE_PAGE +
			 KIB(128));
	ASSERT_EQ(0, write_text(GROUP "memory.max", limit));
	ASSERT_EQ(0, gem_close(fd, freed));

	/* It may fail for want of memory, but it has to return. */
	madvise(heap, HUGE_PAGE, MADV_COLLAPSE);

	ASSERT_EQ(0, write_text(GROUP "memory.max", "max"));
	EXPECT_TRUE(all_bytes_are(live, LIVE, 7));
	EXPECT_TRUE(EVENTUALLY(query(fd).client_cached == 0));
}

TEST_HARNESS_MAIN
