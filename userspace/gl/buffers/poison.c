// SPDX-License-Identifier: MIT
#include "gl/buffers/poison.h"

#include "gl/core/undefined.h"

static uint32_t word_at(enum fill fill, uint64_t index)
{
	/* As a float this is NaN, and as four bytes it is magenta. */
	if (fill == FILL_MAGENTA)
		return 0xffff00ff;
	/*
	 * NaN shows as black and draws no triangle, just as zero does. So these
	 * are floats that vary from 1/8 to 1.
	 */
	index = (index + 1) * 0x9e3779b97f4a7c15ull;
	index = (index ^ index >> 29) * 0x9e3779b97f4a7c15ull;
	return 0x3e000000 + (index >> 32) % 0x01800000;
}

void poison_bytes(enum fill fill, uint64_t offset, unsigned char *bytes,
		  size_t size)
{
	while (size) {
		uint32_t word = word_at(fill, offset / sizeof(word));
		size_t skip = offset % sizeof(word);
		size_t part = MIN(size, sizeof(word) - skip);

		if (part == sizeof(word))
			memcpy(bytes, &word, sizeof(word));
		else
			memcpy(bytes, (char *)&word + skip, part);
		bytes += part;
		offset += part;
		size -= part;
	}
}

bool store_has_poison(const struct store *store, uint64_t offset, uint64_t size)
{
	uint32_t words[2];
	uint64_t first = (offset + sizeof(*words) - 1) / sizeof(*words);
	uint64_t end = MIN(offset + size, store->initialized) / sizeof(*words);

	for (uint64_t i = first; i + 1 < end; i++) {
		memcpy(words, store->memory.data + i * sizeof(*words),
		       sizeof(words));
		for (enum fill fill = FILL_MAGENTA; fill < FILLS; fill++)
			if (words[0] == word_at(fill, i) &&
			    words[1] == word_at(fill, i + 1))
				return true;
	}
	return false;
}

void output_bytes(const struct context *ctx, const void *data, size_t size)
{
	struct output output = output_of_bytes(ctx->command, data, size);

	if (outputs_are_observed())
		observer->output(&output);
}
