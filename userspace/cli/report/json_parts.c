// SPDX-License-Identifier: MIT
#include "cli/report/json_parts.h"

#include <inttypes.h>

#include "cli/report/shapes.h"
#include "cli/support/support.h"

static const char *const languages[] = {
	[LANGUAGE_NATIVE] = "native",
	[LANGUAGE_GENERATED] = "generated",
	[LANGUAGE_PYTHON] = "python",
};

void json_stack(struct json *json, const char *key, const struct stack *stack)
{
	json_begin(json, key, '[');
	for (size_t i = 0; stack && i < stack->depth; i++) {
		const struct frame *frame = &stack->frames[i];
		char *address = xasprintf("0x%" PRIx64, frame->address);

		json_begin(json, NULL, '{');
		json_string(json, "function", frame->function);
		json_string(json, "file", frame->file);
		json_number_if(json, "line", frame->line, frame->line);
		json_string(json, "module", frame->module);
		json_string(json, "address", frame->module ? address : NULL);
		json_string(json, "language", languages[frame->language]);
		json_end(json, '}');
		free(address);
	}
	json_end(json, ']');
}

/* Those that 0.1.0 knew keep their order. */
void json_kinds(struct json *json, const char *key, uint32_t set)
{
	static const enum kind first[] = { KIND_VERTEX_ARRAY,
					   KIND_FRAMEBUFFER };

	json_begin(json, key, '[');
	for (size_t i = 0; i < ARRAY_SIZE(first) + KIND_COUNT; i++) {
		enum kind kind = i < ARRAY_SIZE(first) ? first[i] :
							 i - ARRAY_SIZE(first);

		if (set & BIT(kind))
			json_string(json, NULL, kinds[kind].noun);
		set &= ~BIT(kind);
	}
	json_end(json, ']');
}

void json_spans(struct json *json, const struct span_shares *spans)
{
	json_begin(json, "spans", '[');
	for (size_t i = 0; i < spans->count; i++) {
		json_begin(json, NULL, '{');
		json_string(json, "name", spans->items[i].name);
		json_number(json, "count", spans->items[i].count);
		json_number(json, "bytes", spans->items[i].bytes);
		json_end(json, '}');
	}
	json_end(json, ']');
}

static void put_enum(struct json *json, const char *key, unsigned int value)
{
	char *name = value ? shapes_enum_name(value) : NULL;

	json_string(json, key, name);
	free(name);
}

void json_shape_members(struct json *json, const struct shape *shape)
{
	char *description = shapes_describe(shape);

	json_string(json, "description", description);
	put_enum(json, "target", shape->target);
	json_number_if(json, "width", shape->width, shape->width);
	json_number_if(json, "height", shape->width, shape->height);
	json_number_if(json, "depth", shape->width, shape->depth);
	put_enum(json, "format", shape->format);
	json_number_if(json, "levels", shape->levels, shape->levels);
	json_number_if(json, "samples", shape->samples, shape->samples);
	put_enum(json, "usage", shape->usage);
	free(description);
	if (!shape->is_immutable) {
		json_string(json, "storage_flags", NULL);
		return;
	}
	json_begin(json, "storage_flags", '[');
	for (unsigned int bit = 0; shape->storage_flags >> bit; bit++)
		if (shape->storage_flags & BIT(bit) && shapes_flag_name(bit))
			json_string(json, NULL, shapes_flag_name(bit));
	json_end(json, ']');
}

void json_looks(struct json *json, const struct looks *looks, bool has_counts)
{
	json_begin(json, "shapes", '[');
	for (size_t i = 0; i < looks->shape_count; i++) {
		json_begin(json, NULL, '{');
		json_shape_members(json, &looks->shapes[i].shape);
		json_number_if(json, "count", has_counts,
			       (int64_t)looks->shapes[i].usage.objects);
		json_end(json, '}');
	}
	json_end(json, ']');
	if (json_begin_if(json, "created_in_frames", looks->first_frame)) {
		json_number(json, "first", looks->first_frame);
		json_number(json, "last", looks->last_frame);
		json_end(json, '}');
	}
}

enum language json_language_named(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(languages); i++)
		if (!compare_text(name, languages[i]))
			return i;
	return LANGUAGE_NATIVE;
}

bool json_finding_has_total(const struct finding *finding)
{
	return finding_is_amount(finding) ||
	       finding_has(finding, DETAILS_REFUSAL) ||
	       finding_has(finding, DETAILS_BUDGET) ||
	       finding->kind == FINDING_SUPPRESSION_EXCEEDED;
}

uint64_t json_finding_bytes(const struct finding *finding)
{
	if (finding_has(finding, DETAILS_BUDGET))
		return finding->details.budget.peak;
	return json_finding_has_total(finding) ? finding_total_bytes(finding) :
						 finding->size;
}
