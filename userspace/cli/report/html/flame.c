// SPDX-License-Identifier: MIT
/*
 * The sites are sorted by their stacks, from the outermost frame inwards. Each
 * box of the graph is then a range of them that agree down to some level.
 */
#include "cli/report/html/flame.h"

#include <inttypes.h>
#include <string.h>

#include "cli/data/describe.h"
#include "cli/report/html/markup.h"
#include "cli/report/shapes.h"

#define MAX_BOXES 2000
#define MAX_NAME_BYTES 160

/* A stack as the graph shows it, outermost first. */
struct path {
	const struct peak_site *site;
	const struct frame **frames;
	size_t depth;
};

struct range {
	struct path *first, *end;
	uint64_t bytes;
};

struct graph {
	FILE *out; /* NULL while the boxes are only counted. */
	uint64_t least_bytes; /* Smaller boxes are drawn as one. */
	size_t boxes;
};

/* Calls from different lines of one function share its box. */
static int compare_functions(const struct frame *a, const struct frame *b)
{
	int order = compare_text(a->function, b->function);

	order = order ?: compare_text(a->module, b->module);
	return order ?: a->function ? compare_text(a->file, b->file) : 0;
}

static struct path path_of(const struct peak_site *site)
{
	const struct stack *stack = site->created->essence;
	struct path path = { site, xzalloc((stack->depth + 1) * sizeof(void *)),
			     0 };

	for (size_t i = stack->depth; i--;) {
		const struct frame *frame = &stack->frames[i];

		/* Frames with no name would only repeat their library's. */
		if (frame->function || !path.depth ||
		    compare_functions(frame, path.frames[path.depth - 1]))
			path.frames[path.depth++] = frame;
	}
	return path;
}

/* A path that has ended is its site's own box, and comes first. */
static int compare_at(const struct path *a, const struct path *b, size_t level)
{
	if (level < a->depth && level < b->depth)
		return compare_functions(a->frames[level], b->frames[level]);
	return COMPARE(a->depth > level, b->depth > level) ?:
		       COMPARE((uintptr_t)a->site, (uintptr_t)b->site);
}

static int by_frames(const void *left, const void *right)
{
	const struct path *a = left, *b = right;
	int order = 0;

	for (size_t level = 0; !order && level <= MIN(a->depth, b->depth);
	     level++)
		order = compare_at(a, b, level);
	return order;
}

static int largest_first(const void *left, const void *right)
{
	const struct range *a = left, *b = right;

	return COMPARE(b->bytes, a->bytes) ?:
		       COMPARE((uintptr_t)a->first, (uintptr_t)b->first);
}

static struct range *split(struct range whole, size_t level, size_t *count)
{
	struct range *parts = NULL, *part = NULL;

	for (struct path *path = whole.first; path < whole.end; path++) {
		if (!part || compare_at(part->first, path, level)) {
			part = ARRAY_ADD(parts, *count);
			part->first = path;
		}
		part->end = path + 1;
		part->bytes += path->site->usage.bytes;
	}
	ARRAY_SORT(parts, *count, largest_first);
	return parts;
}

static void open_box(const struct graph *graph, const char *class,
		     uint64_t bytes, uint64_t outer_bytes)
{
	fprintf(graph->out,
		"<div style=\"width:%.3f%%\"><button class=\"%s\" data-bytes=\"%" PRIu64
		"\" data-size=\"%s\"",
		100 * (double)bytes / (double)MAX(outer_bytes, 1), class, bytes,
		text_size(bytes).text);
}

static void write_site(const struct graph *graph, const struct path *path,
		       uint64_t outer_bytes)
{
	const struct peak_site *site = path->site;
	FILE *out = graph->out;

	open_box(graph, site->object == KIND_BUFFER ? "buffer" : "image",
		 site->usage.bytes, outer_bytes);
	if (path->depth) {
		fputs(" title=\"", out);
		markup_owned(out,
			     frame_location(path->frames[path->depth - 1]));
		fputc('"', out);
	}
	fputc('>', out);
	if (site->usage.objects)
		fprintf(out, "%" PRIu64 " ", site->usage.objects);
	fputs(noun_of_kind(site->object, site->usage.objects ?: 1), out);
	if (site->label)
		markup_owned(out, xasprintf(" \"%s\"", site->label));
	if (shape_is_known(&site->shape)) {
		fputs(site->usage.objects > 1 ? ", such as " : ", ", out);
		markup_owned(out, shapes_describe(&site->shape));
	}
	fputs("</button></div>\n", out);
}

static void open_function(const struct graph *graph, const struct frame *frame,
			  uint64_t bytes, uint64_t outer_bytes)
{
	const char *path = frame->file ?: frame->module;
	const char *place = path ? basename(path) : "generated code";
	const char *name = frame->function ?: place;

	open_box(graph, frame_is_library(frame) ? "library" : "own", bytes,
		 outer_bytes);
	fputs(" title=\"", graph->out);
	markup_text(graph->out, place);
	fputs("\">", graph->out);
	markup_owned(graph->out,
		     xasprintf("%.*s%s", MAX_NAME_BYTES, name,
			       strlen(name) > MAX_NAME_BYTES ? "..." : ""));
	fputs("</button><div>", graph->out);
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as one stack.
static void draw(struct graph *graph, struct range whole, size_t level)
{
	size_t count = 0, drawn;
	struct range *parts = split(whole, level, &count);
	uint64_t rest = whole.bytes;

	for (drawn = 0; drawn < count && graph->boxes <= MAX_BOXES &&
			parts[drawn].bytes >= graph->least_bytes;
	     drawn++) {
		struct range part = parts[drawn];

		graph->boxes++;
		rest -= part.bytes;
		if (level == part.first->depth) {
			if (graph->out)
				write_site(graph, part.first, whole.bytes);
			continue;
		}
		if (graph->out)
			open_function(graph, part.first->frames[level],
				      part.bytes, whole.bytes);
		draw(graph, part, level + 1);
		if (graph->out)
			fputs("</div></div>\n", graph->out);
	}
	graph->boxes += drawn < count;
	if (drawn < count && graph->out) {
		open_box(graph, "library", rest, whole.bytes);
		fprintf(graph->out, ">%zu smaller</button></div>\n",
			count - drawn);
	}
	free(parts);
}

/* The finest detail that the page has room for. */
static uint64_t choose_least_bytes(struct range all)
{
	for (uint64_t least = all.bytes >> 14;; least = 2 * least + 1) {
		struct graph trial = { .least_bytes = least };

		draw(&trial, all, 0);
		if (trial.boxes <= MAX_BOXES || least >= all.bytes)
			return least;
	}
}

void flame_write(FILE *out, const struct peak_site *sites, size_t count)
{
	struct path *paths = xzalloc((count + 1) * sizeof(*paths));
	struct range all = { paths, paths + count, 0 };
	struct graph graph = { .out = out };

	for (size_t i = 0; i < count; i++) {
		paths[i] = path_of(&sites[i]);
		all.bytes += sites[i].usage.bytes;
	}
	ARRAY_SORT(paths, count, by_frames);
	graph.least_bytes = choose_least_bytes(all);

	fputs("<div id=\"flame\">", out);
	open_box(&graph, "library", all.bytes, all.bytes);
	fputs(">all</button><div>", out);
	draw(&graph, all, 0);
	fputs("</div></div></div>\n", out);
	for (size_t i = 0; i < count; i++)
		free(paths[i].frames);
	free(paths);
}
