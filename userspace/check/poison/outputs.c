// SPDX-License-Identifier: MIT
#include "check/poison/outputs.h"

#include <string.h>

#include "check/record/ledger.h"
#include "check/record/tally.h"
#include "check/stack/stack.h"
#include "util/macros.h"

/* Some 4,000 large frames. Later outputs are only counted. */
#define MAX_OUTPUT_BYTES (64 << 20)
#define LONG_ROW 1024

/* An output with its slices one above the other, or its bytes cut into rows. */
struct sheet {
	const struct output *output;
	size_t width, height;
};

static struct sheet sheet_of(const struct output *output)
{
	size_t size = output->width, row = LONG_ROW;

	if (output->is_picture)
		return (struct sheet){ output, output->width,
				       output->height * output->depth };
	if (size <= (size_t)MAX_CELLS_A_SIDE * MAX_CELLS_A_SIDE)
		row = MIN(size, MAX_CELLS_A_SIDE);
	return (struct sheet){ output, row, (size - 1) / row + 1 };
}

/* Sets @length to its pixels, of which the last row of bytes may have few. */
static const unsigned char *row_of(const struct sheet *sheet, size_t y,
				   size_t *length)
{
	const struct output *output = sheet->output;

	*length = sheet->width;
	if (output->is_picture)
		return output->data + y / output->height * output->slice_bytes +
		       y % output->height * output->row_bytes;
	*length = MIN(sheet->width, output->width - y * sheet->width);
	return output->data + y * sheet->width;
}

static uint32_t digest(uint64_t hash, const unsigned char *bytes, size_t size)
{
	uint64_t word;

	for (; size >= sizeof(word); size -= sizeof(word)) {
		memcpy(&word, bytes, sizeof(word));
		hash = hash_word(hash, word);
		bytes += sizeof(word);
	}
	word = 0;
	memcpy(&word, bytes, size);
	return hash_word(hash_word(hash, 0), word) >> 32;
}

static void digest_cells(const struct sheet *sheet, const struct cells *cells,
			 uint32_t *digests)
{
	size_t pixel = sheet->output->pixel_bytes, length;

	for (size_t y = 0; y < sheet->height; y++) {
		const unsigned char *row = row_of(sheet, y, &length);
		uint32_t *cell = &digests[cell_at(cells, 0, y)];

		for (size_t x = 0; x < length; x += cells->width, cell++)
			*cell = digest(*cell, row + x * pixel,
				       MIN(cells->width, length - x) * pixel);
	}
}

static uint8_t brightness(const struct output *output,
			  const unsigned char *pixel, unsigned int channel)
{
	size_t size = output->pixel_bytes / output->channels;
	float value;

	if (!output->is_floating)
		return pixel[(channel + 1) * size - 1];
	memcpy(&value, pixel + channel * size, sizeof(value));
	return value > 0 ? (uint8_t)(MIN(value, 1) * 255) : 0;
}

static struct picture_pixel to_show(const struct output *output,
				    const unsigned char *pixel)
{
	struct picture_pixel shown = { .digest = digest(0, pixel,
							output->pixel_bytes) };

	for (unsigned int i = 0; i < ARRAY_SIZE(shown.rgb); i++) {
		unsigned int channel = output->is_bgr ? 2 - i : i;

		if (output->channels == 1)
			channel = 0;
		if (channel < output->channels)
			shown.rgb[i] = brightness(output, pixel, channel);
	}
	return shown;
}

static void add_picture(const struct sheet *sheet)
{
	size_t width = MIN(sheet->width, MAX_PICTURE_SIDE), length;
	size_t height = MIN(sheet->height, MAX_PICTURE_SIDE);

	for (size_t y = 0; y < height; y++) {
		const unsigned char *pixels = row_of(sheet, y, &length);
		struct ledger_picture_row *row = ledger_alloc(
			RECORD_PICTURE_ROW,
			sizeof(*row) + width * sizeof(row->pixels[0]));

		if (!row)
			return;
		row->width = width;
		row->height = height;
		row->y = y;
		for (size_t x = 0; x < MIN(width, length); x++)
			row->pixels[x] = to_show(
				sheet->output,
				pixels + x * sheet->output->pixel_bytes);
	}
}

static void add_digests(const struct sheet *sheet,
			const struct ledger_outlet *outlet)
{
	struct cells cells = cells_of(sheet->width, sheet->height);
	size_t size =
		sizeof(struct ledger_output) + cells.count * sizeof(uint32_t);
	struct ledger_output *record =
		ledger->output_bytes < MAX_OUTPUT_BYTES ?
			ledger_alloc(RECORD_OUTPUT, size) :
			NULL;

	if (!record) {
		ledger->dropped_outputs++;
		return;
	}
	ledger->output_bytes += size;
	record->index = outlet->count;
	record->frame = ledger->presented + 1;
	record->width = sheet->width;
	record->height = sheet->height;
	digest_cells(sheet, &cells, record->digests);
	record->outlet = outlet->head.ref;
}

void outputs_add(const struct output *output)
{
	const struct ledger_stack *stack = ledger_at(stack_of_call());
	const struct poisoning *poisoning = &session->poisoning;
	struct sheet sheet = sheet_of(output);
	struct ledger_outlet *outlet = stack ? tally_get(RECORD_OUTLET,
							 sizeof(*outlet),
							 stack->hash, NULL)
						       .record :
					       NULL;

	if (!outlet)
		return;
	if (!outlet->count++) {
		outlet->stack = stack->head.ref;
		outlet->command = ledger_add_text(output->command);
		outlet->is_frame = output->is_frame;
		outlet->is_picture = output->is_picture;
	}
	add_digests(&sheet, outlet);
	if (stack->hash == poisoning->picture_stack &&
	    outlet->count == poisoning->picture_index)
		add_picture(&sheet);
	ledger->presented += output->is_frame;
}
