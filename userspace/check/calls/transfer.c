// SPDX-License-Identifier: MIT
#include "check/calls/transfer.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "check/record/ledger.h"
#include "pixel_enums.h"

struct sentence {
	char text[LEDGER_MESSAGE_SIZE];
};

PRINTF(2) static void append(struct sentence *to, const char *format, ...)
{
	size_t used = strlen(to->text);
	va_list args;

	va_start(args, format);
	vsnprintf(to->text + used, sizeof(to->text) - used, format, args);
	va_end(args);
}

static void append_enum(struct sentence *to, const char *before, uint32_t value)
{
	static const struct {
		uint32_t value;
		const char *name;
	} enums[] = { PIXEL_ENUMS };

	for (size_t i = 0; i < ARRAY_SIZE(enums); i++)
		if (enums[i].value == value)
			return append(to, "%s%s", before, enums[i].name);
	append(to, "%s0x%04x", before, value);
}

static void append_state(struct sentence *to, const struct pixel_layout *layout,
			 const char *side)
{
	const struct {
		const char *name;
		int32_t value;
	} state[] = {
		{ "ROW_LENGTH", layout->row_length },
		{ "IMAGE_HEIGHT", layout->image_height },
		{ "SKIP_PIXELS", layout->skip_pixels },
		{ "SKIP_ROWS", layout->skip_rows },
		{ "SKIP_IMAGES", layout->skip_images },
	};

	append(to, ", with GL_%s_ALIGNMENT %d", side, layout->alignment);
	for (size_t i = 0; i < ARRAY_SIZE(state); i++)
		if (state[i].value)
			append(to, ", GL_%s_%s %d", side, state[i].name,
			       state[i].value);
}

static ledger_ref describe(const struct buffer_access *access,
			   const struct pixel_layout *layout)
{
	bool packs = access->flags & ACCESS_WRITE;
	struct sentence sentence = {};

	append(&sentence, "it %s %" PRIu64 " byte%s at ",
	       packs ? "writes" : "reads", access->size,
	       access->size == 1 ? "" : "s");
	if (access->buffer.object)
		append(&sentence, "offset %" PRIu64 " of buffer %" PRIu64,
		       access->offset, access->buffer.name);
	else
		append(&sentence, "address 0x%" PRIx64, access->offset);
	append(&sentence, " for %d by %d", layout->width, layout->height);
	if (layout->depth > 1)
		append(&sentence, " by %d", layout->depth);
	if (layout->type) {
		append_enum(&sentence, " pixels of ", layout->format);
		append_enum(&sentence, " and ", layout->type);
		append_state(&sentence, layout, packs ? "PACK" : "UNPACK");
	} else {
		append(&sentence, " compressed pixels");
	}
	return ledger_add_message(sentence.text);
}

ledger_ref transfer_describe(const struct operation *operation)
{
	for (size_t i = 0; operation->pixels && i < operation->buffer_count;
	     i++)
		if (operation->buffers[i].route == ROUTE_PIXELS)
			return describe(&operation->buffers[i],
					operation->pixels);
	return 0;
}
