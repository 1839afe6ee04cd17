// SPDX-License-Identifier: MIT
/* Costs in instructions. The guest's clock must count them: ./run vm --icount. */
#include <math.h>
#include <sys/resource.h>

#include "lib/fixture.h"

#define CLIENTS 5000
#define FEW_CLIENTS 250

static double instructions(void)
{
	return seconds() * 1e9;
}

static void open_clients(int *fds, int count)
{
	struct rlimit files = { 2 * CLIENTS, 2 * CLIENTS };
	struct path node = node_path("gemgl", RENDER_NODE);

	MUST(!setrlimit(RLIMIT_NOFILE, &files));
	for (int i = 0; i < count; i++) {
		fds[i] = open(node.text, O_RDWR);
		MUST(fds[i] >= 0);
	}
}

static double cost_of_shrinking(void)
{
	double least = 1e18;

	for (int i = 0; i < 5; i++) {
		double start = instructions(), cost;

		MUST(!write_text("/proc/sys/vm/drop_caches", "2"));
		cost = instructions() - start;
		least = cost < least ? cost : least;
	}
	return least;
}

TEST(clients_without_a_cache_cost_reclaim_nothing)
{
	static int fds[CLIENTS];
	double few, many;

	open_client();
	few = cost_of_shrinking();
	open_clients(fds, CLIENTS);
	many = cost_of_shrinking();

	TH_LOG("%.0f instructions with one client, %.0f with %d", few, many,
	       CLIENTS);
	EXPECT_TRUE(many < few + 2 * CLIENTS);
}

static double cost_of_listing(const int *fds, int count)
{
	struct path list = debugfs_path("gemgl_objects");
	double start = instructions();

	free(read_text(list.text));
	return instructions() - start;
}

/* Each client takes a handle to one object, and then each lets go. */
static double cost_of_sharing(const int *fds, int count)
{
	int dma_buf =
		export_handle(fds[0], create(fds[0], 1, SHAREABLE).handle);
	double start = instructions();

	for (int i = 0; i < count; i++)
		MUST(import_dma_buf(fds[i], dma_buf) == 1);
	for (int i = 0; i < count; i++)
		MUST(!gem_close(fds[i], 1));
	return instructions() - start;
}

static double cost_of_listing_objects(const int *fds, int count)
{
	double cost;

	for (int i = 0; i < count; i++)
		create(fds[i], 1, CHARGE);
	cost = cost_of_listing(fds, count);
	for (int i = 0; i < count; i++)
		MUST(!gem_close(fds[i], 1));
	return cost;
}

TEST(work_for_each_client_does_not_grow_with_their_number)
{
	static const struct {
		const char *name;
		double (*cost)(const int *fds, int count);
	} works[] = {
		{ "listing idle clients", cost_of_listing },
		{ "listing objects", cost_of_listing_objects },
		{ "sharing an object", cost_of_sharing },
	};
	static int fds[8 * FEW_CLIENTS];
	const int all = ARRAY_SIZE(fds);
	double few[ARRAY_SIZE(works)];

	open_clients(fds, FEW_CLIENTS);
	for (size_t i = 0; i < ARRAY_SIZE(works); i++)
		few[i] = works[i].cost(fds, FEW_CLIENTS) / FEW_CLIENTS;

	open_clients(fds + FEW_CLIENTS, all - FEW_CLIENTS);
	for (size_t i = 0; i < ARRAY_SIZE(works); i++) {
		double many = works[i].cost(fds, all) / all;

		TH_LOG("%s: %.0f instructions each among %d, %.0f among %d",
		       works[i].name, few[i], FEW_CLIENTS, many, all);
		EXPECT_TRUE(many < 2 * few[i]);
	}
}

/* On this clock the test ends before they have been idle for long. */
TEST(closed_objects_structures_go_back_under_memory_pressure)
{
	const uint32_t count = 20000;
	int fd = open_client();
	uint64_t before = meminfo("SUnreclaim:");

	for (uint32_t i = 0; i < count; i++)
		create(fd, 1, 0);
	/* Each page of the heap keeps an object, so that none can be given back. */
	for (uint32_t handle = 1; handle <= count; handle++)
		MUST(handle % 64 == 1 || !gem_close(fd, handle));

	for (int i = 0; i < 4; i++)
		ASSERT_EQ(0, write_text("/proc/sys/vm/drop_caches", "2"));
	EXPECT_LT(meminfo("SUnreclaim:"), before + count * 320);
}

/* The import makes vgem allocate the buffer's pages. */
TEST(an_import_does_not_hold_up_other_clients)
{
	int fd = open_client(), dma_buf = vgem_dma_buf(MIB(128)), status;
	double start = instructions(), longest = 0, whole;
	pid_t child = fork();

	if (!child)
		_exit(import_dma_buf(open_client(), dma_buf) < 0);
	while (!waitpid(child, &status, WNOHANG)) {
		double before = instructions();

		ASSERT_EQ(0, gem_close(fd, create(fd, 1, 0).handle));
		longest = fmax(longest, instructions() - before);
		usleep(1000);
	}
	whole = instructions() - start;

	TH_LOG("%.0f instructions for the import, at most %.0f for a create",
	       whole, longest);
	EXPECT_EQ(0, status);
	EXPECT_TRUE(longest < whole / 4);
}

TEST_HARNESS_MAIN
