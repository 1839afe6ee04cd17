// SPDX-License-Identifier: MIT
#include "cli/read/traces.h"

#include <string.h>

static char *copy_text(const struct view *view, ledger_ref ref)
{
	const char *text = view_text(view, ref);

	return text ? xstrdup(text) : NULL;
}

/* Only those of the first run are ever shown. */
static const struct stack *stack_to_show(struct reader *reader, ledger_ref ref)
{
	return reader->report->is_rerun ? NULL : view_stack(&reader->view, ref);
}

static void add_origin(struct reader *reader,
		       const struct ledger_origin *record)
{
	const struct view *view = &reader->view;
	const struct ledger_stack *stack =
		view_follow(view, record->stack, RECORD_STACK);
	struct trace *trace = &reader->report->trace;

	if (!stack || record->kind >= KIND_COUNT)
		return;
	*ARRAY_ADD(trace->origins, trace->origin_count) = (struct origin){
		.hash = stack->hash,
		.count = record->count,
		.name = record->name,
		.object = record->kind,
		.stack = stack_to_show(reader, record->stack),
		.allocated = stack_to_show(reader, record->allocated),
		.label = copy_text(view, record->label),
		.command = copy_text(view, record->command),
		.process = xstrdup(reader->process_name),
	};
}

static void add_output(struct reader *reader,
		       const struct ledger_output *record)
{
	const struct view *view = &reader->view;
	const struct ledger_outlet *outlet =
		view_follow(view, record->outlet, RECORD_OUTLET);
	const struct ledger_stack *stack =
		outlet ? view_follow(view, outlet->stack, RECORD_STACK) : NULL;
	struct trace *trace = &reader->report->trace;
	size_t size, order = trace->output_count;

	if (!stack || !record->width || !record->height)
		return;
	size = cells_of(record->width, record->height).count *
	       sizeof(record->digests[0]);
	if (sizeof(*record) + size > record->head.size)
		return;
	*ARRAY_ADD(trace->outputs, trace->output_count) = (struct trace_output){
		.hash = stack->hash,
		.width = record->width,
		.height = record->height,
		.index = record->index,
		.frame = record->frame,
		.order = order,
		.is_frame = outlet->is_frame,
		.is_picture = outlet->is_picture,
		.stack = stack_to_show(reader, outlet->stack),
		.command = copy_text(view, outlet->command),
		.digests = memcpy(xzalloc(size), record->digests, size),
	};
}

static void add_row(struct picture *picture,
		    const struct ledger_picture_row *row)
{
	size_t size = row->width * sizeof(row->pixels[0]);

	if (!row->width || row->width > MAX_PICTURE_SIDE ||
	    row->height > MAX_PICTURE_SIDE || row->y >= row->height ||
	    sizeof(*row) + size > row->head.size)
		return;
	if (!picture->pixels)
		*picture = (struct picture){ row->width, row->height,
					     xzalloc(size * row->height) };
	if (picture->width == row->width && picture->height == row->height)
		memcpy(&picture->pixels[row->y * picture->width], row->pixels,
		       size);
}

void traces_read(struct reader *reader)
{
	struct trace *trace = &reader->report->trace;
	struct view *view = &reader->view;
	const void *record;

	for (size_t at = 0; (record = view_next(view, &at, RECORD_ORIGIN));)
		add_origin(reader, record);
	for (size_t at = 0; (record = view_next(view, &at, RECORD_OUTPUT));)
		add_output(reader, record);
	for (size_t at = 0;
	     (record = view_next(view, &at, RECORD_PICTURE_ROW));)
		add_row(&trace->picture, record);
	trace->dropped_outputs += reader->header->dropped_outputs;
}
