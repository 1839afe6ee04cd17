// SPDX-License-Identifier: MIT
/* Costs in instructions. The guest's clock must count them: ./run vm --icount. */
#include <sys/resource.h>

#include "lib/fixture.h"

#define CLIENTS 5000

static double cost_of_shrinking(void)
{
	double least = 1e18;

	for (int i = 0; i < 5; i++) {
		double start = seconds(), cost;

		MUST(!write_text("/proc/sys/vm/drop_caches", "2"));
		cost = (seconds() - start) * 1e9;
		least = cost < least ? cost : least;
	}
	return least;
}

TEST(clients_without_a_cache_cost_reclaim_nothing)
{
	struct rlimit files = { 2 * CLIENTS, 2 * CLIENTS };
	struct path node = node_path("gemgl", RENDER_NODE);
	double few, many;

	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &files));
	open_client();
	few = cost_of_shrinking();
	for (int i = 0; i < CLIENTS; i++)
		ASSERT_GE(open(node.text, O_RDWR), 0);
	many = cost_of_shrinking();

	TH_LOG("%.0f instructions with one client, %.0f with %d", few, many,
	       CLIENTS);
	EXPECT_TRUE(many < few + 2 * CLIENTS);
}

TEST_HARNESS_MAIN
