// SPDX-License-Identifier: MIT
#include "cli/data/peak_sites.h"

#include "cli/support/support.h"

static int by_stack(const void *left, const void *right)
{
	const struct peak_site *a = left, *b = right;
	int order = COMPARE(a->object, b->object);

	return order ? order :
		       COMPARE((uintptr_t)a->created->essence,
			       (uintptr_t)b->created->essence);
}

static int by_bytes(const void *left, const void *right)
{
	const struct peak_site *a = left, *b = right;

	return COMPARE(b->usage.bytes, a->usage.bytes);
}

size_t peak_sites_merge(struct peak_site *sites, size_t count)
{
	size_t kept = 0;

	ARRAY_SORT(sites, count, by_stack);
	for (size_t i = 0; i < count; i++) {
		if (!kept || by_stack(&sites[kept - 1], &sites[i])) {
			sites[kept++] = sites[i];
			continue;
		}
		sites[kept - 1].usage.objects += sites[i].usage.objects;
		sites[kept - 1].usage.bytes += sites[i].usage.bytes;
		free(sites[i].label);
	}
	ARRAY_SORT(sites, kept, by_bytes);
	return kept;
}

struct peak_site *peak_sites_copy(const struct peak_site *sites, size_t count)
{
	struct peak_site *copy = xzalloc(count * sizeof(*copy));

	for (size_t i = 0; i < count; i++) {
		copy[i] = sites[i];
		if (sites[i].label)
			copy[i].label = xstrdup(sites[i].label);
	}
	return copy;
}

void peak_sites_free(struct peak_site *sites, size_t count)
{
	for (size_t i = 0; i < count; i++)
		free(sites[i].label);
	free(sites);
}
