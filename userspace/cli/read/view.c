// SPDX-License-Identifier: MIT
#include "cli/read/view.h"

#include <string.h>

#include "cli/support/support.h"

#define STACK_SPACING sizeof(struct ledger_stack)

static const size_t least_size[RECORD_TYPES] = {
	[RECORD_FREE] = sizeof(struct record),
	[RECORD_HEADER] = sizeof(struct ledger_header),
	[RECORD_TEXT] = sizeof(struct ledger_text),
	[RECORD_MESSAGE] = sizeof(struct ledger_message) + 1,
	[RECORD_MODULE] = sizeof(struct ledger_module) + 1,
	[RECORD_STACK] = sizeof(struct ledger_stack),
	[RECORD_SCRIPT] = sizeof(struct ledger_script) + 2,
	[RECORD_SITE] = sizeof(struct ledger_site),
	[RECORD_SERIES] = sizeof(struct ledger_series),
	[RECORD_TIMELINE] = sizeof(struct ledger_timeline),
	[RECORD_SCOPE] = sizeof(struct ledger_scope),
	[RECORD_OBJECT] = sizeof(struct ledger_object),
	[RECORD_REMAINS] = sizeof(struct ledger_remains),
	[RECORD_STORE] = sizeof(struct ledger_store),
	[RECORD_FINDING] = sizeof(struct ledger_finding),
	[RECORD_ORIGIN] = sizeof(struct ledger_origin),
	[RECORD_OUTLET] = sizeof(struct ledger_outlet),
	[RECORD_OUTPUT] = sizeof(struct ledger_output),
	[RECORD_PICTURE_ROW] = sizeof(struct ledger_picture_row),
	[RECORD_SPAN] = sizeof(struct ledger_span),
	[RECORD_ARGUMENTS] = sizeof(struct ledger_arguments),
	[RECORD_THUMBNAIL] = sizeof(struct ledger_thumbnail),
	[RECORD_NOTE] = sizeof(struct ledger_text),
};

static const struct record *record_at(const struct view *view, size_t offset)
{
	const struct record *record;

	if (offset % 8 || offset >= view->size ||
	    view->size - offset < sizeof(*record))
		return NULL;
	record = (const void *)(view->data + offset);
	if (record->type >= RECORD_TYPES || record->size % 8 ||
	    record->size < least_size[record->type] ||
	    record->size > view->size - offset)
		return NULL;
	return record;
}

const void *view_follow(const struct view *view, ledger_ref ref,
			enum record_type type)
{
	const struct record *record = record_at(view, ref);

	return record && record->type == type ? record : NULL;
}

const void *view_next(struct view *view, size_t *offset, enum record_type type)
{
	while (*offset + sizeof(struct record) <= view->size) {
		const struct record *record = record_at(view, *offset);
		const struct record *raw = (const void *)(view->data + *offset);

		if (!record) {
			view->damaged |= raw->size != 0;
			*offset += LEDGER_CHUNK - *offset % LEDGER_CHUNK;
			continue;
		}
		*offset += record->size;
		if (record->type == type)
			return record;
	}
	return NULL;
}

const char *view_text(const struct view *view, ledger_ref ref)
{
	const struct ledger_text *record = view_follow(view, ref, RECORD_TEXT);

	return record && memchr(record->text, 0, sizeof(record->text)) ?
		       record->text :
		       NULL;
}

const char *view_message(const struct view *view, ledger_ref ref)
{
	const struct ledger_message *record =
		view_follow(view, ref, RECORD_MESSAGE);

	return record && memchr(record->text, 0,
				record->head.size - sizeof(*record)) ?
		       record->text :
		       NULL;
}

struct module *view_module(const struct ledger_module *record)
{
	if (!record ||
	    !memchr(record->path, 0, record->head.size - sizeof(*record)))
		return NULL;
	return symbols_module(record->path, record->file_size,
			      record->modified_ns);
}

const struct ledger_header *view_header(const struct view *view)
{
	const struct ledger_header *header =
		view_follow(view, 0, RECORD_HEADER);

	if (!header || header->magic != FORMAT_MAGIC ||
	    !memchr(header->program, 0, sizeof(header->program)) ||
	    header->first_ns > header->last_ns ||
	    header->last_ns > VIEW_MAX_TIME_NS ||
	    header->frames > VIEW_MAX_TIME_NS)
		return NULL;
	return header;
}

struct perf_map *view_open_perf_map(const struct view *view, time_t since)
{
	const struct ledger_header *header = view_header(view);
	struct perf_map *map;

	if (!header)
		return NULL;
	map = perf_map_open("/tmp", header->pid, since);
	for (size_t i = 0; !map && i < ARRAY_SIZE(header->perf_map_folders);
	     i++) {
		const char *folder =
			view_message(view, header->perf_map_folders[i]);

		if (folder)
			map = perf_map_open(folder, header->pid, since);
	}
	return map;
}

static bool read_line(const struct view *view, const struct ledger_frame *frame,
		      struct script_line *line)
{
	const struct ledger_script *script =
		view_follow(view, frame->module, RECORD_SCRIPT);
	const char *end, *name_end;

	if (!script)
		return false;
	end = (const char *)script + script->head.size;
	name_end = memchr(script->texts, 0, end - script->texts);
	if (!name_end || !memchr(name_end + 1, 0, end - name_end - 1))
		return false;
	*line = (struct script_line){ script->texts, name_end + 1,
				      (int)(frame->address & INT32_MAX) };
	return true;
}

static const struct stack *resolve(const struct view *view,
				   const struct ledger_stack *record)
{
	struct code_address addresses[LEDGER_MAX_FRAMES];
	struct script_line lines[LEDGER_MAX_SCRIPT_FRAMES];
	size_t native = record->unwound + record->chained, line_count = 0;
	size_t depth = view->perf_map ? native : record->unwound;

	for (size_t i = 0; i < depth; i++) {
		const struct ledger_frame *frame = &record->frames[i];

		addresses[i] = (struct code_address){
			view_module(view_follow(view, frame->module,
						RECORD_MODULE)),
			frame->address,
			frame->module ?
				NULL :
				perf_map_find(view->perf_map, frame->address),
		};
	}
	for (size_t i = 0; i < record->scripted; i++)
		line_count += read_line(view, &record->frames[native + i],
					&lines[line_count]);
	return symbols_stack(addresses, depth, lines, line_count);
}

const struct stack *view_stack(struct view *view, ledger_ref ref)
{
	const struct ledger_stack *record =
		view_follow(view, ref, RECORD_STACK);
	size_t native = record ? record->unwound + record->chained : 0;
	const struct stack **known;

	if (!record || native > LEDGER_MAX_FRAMES ||
	    record->scripted > LEDGER_MAX_SCRIPT_FRAMES ||
	    sizeof(*record) + (native + record->scripted) *
				      sizeof(record->frames[0]) >
		    record->head.size)
		return NULL;
	if (!view->stacks)
		view->stacks = xzalloc((view->size / STACK_SPACING + 1) *
				       sizeof(void *));
	known = &view->stacks[ref / STACK_SPACING];
	if (!*known)
		*known = resolve(view, record);
	return *known;
}

void view_close(struct view *view)
{
	free(view->stacks);
}
