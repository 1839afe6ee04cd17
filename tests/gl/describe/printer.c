// SPDX-License-Identifier: MIT
/* An observer that writes down each operation, for one thread's tests. */
#include <GL/gl.h>
#include <GL/glext.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gl/operation.h"

#define MAX_OBJECTS 256
#define say(...) fprintf(out, __VA_ARGS__)

static FILE *out;
static char *text;
static size_t length;
static const char *client_memory;
static const void *alive[MAX_OBJECTS];

static const char *const types[] = {
	[OPERATION_DRAW] = "draw",
	[OPERATION_DISPATCH] = "dispatch",
	[OPERATION_CLEAR] = "clear",
	[OPERATION_ALLOCATE] = "allocate",
	[OPERATION_UPLOAD] = "upload",
	[OPERATION_READ_BACK] = "read-back",
	[OPERATION_COPY] = "copy",
	[OPERATION_INVALIDATE] = "invalidate",
	[OPERATION_CALL_LIST] = "list",
	[OPERATION_TEXTURE_BARRIER] = "texture-barrier",
	[OPERATION_PRESENT] = "present",
	[OPERATION_SWAP] = "swap",
};

static const char *const routes[ROUTE_COUNT] = {
	[ROUTE_ATTRIBUTE] = "attribute",      [ROUTE_INDICES] = "indices",
	[ROUTE_INDIRECT] = "indirect",	      [ROUTE_DRAW_COUNT] = "count",
	[ROUTE_UNIFORM_BLOCK] = "uniforms",   [ROUTE_STORAGE_BLOCK] = "storage",
	[ROUTE_ATOMIC_COUNTERS] = "counters", [ROUTE_FEEDBACK] = "feedback",
	[ROUTE_SAMPLER] = "sampler",	      [ROUTE_IMAGE_UNIT] = "image",
	[ROUTE_ATTACHMENT] = "attachment",    [ROUTE_PIXELS] = "pixels",
	[ROUTE_QUERY_RESULT] = "query",	      [ROUTE_DIRECT] = "direct",
};

/* The place of @object in @alive, or NULL. */
static const void **find(const void *object)
{
	for (size_t i = 0; i < MAX_OBJECTS; i++)
		if (alive[i] == object)
			return &alive[i];
	return NULL;
}

static void on_object(enum observed_event event, const struct observed *object)
{
	if (event == OBSERVED_CREATED || event == OBSERVED_CREATED_UNGENERATED)
		*find(NULL) = object->object;
	else if (event == OBSERVED_DESTROYED)
		*find(object->object) = NULL;
}

static void print_object(const struct observed *object)
{
	if (!find(object->object))
		say(" (that no event has told of)");
	if (object->label)
		say(" %s", object->label);
	else
		say(" %s",
		    object->kind == KIND_SURFACE ? "surface" : "unlabelled");
}

static void print_use(enum access_route route, unsigned int flags, int slot,
		      const char *name)
{
	say("%s", routes[route]);
	if (route != ROUTE_ATTACHMENT && slot >= 0)
		say(" %d", slot);
	else if (slot >= GL_COLOR_ATTACHMENT0 && slot <= GL_COLOR_ATTACHMENT7)
		say(" %d", slot - GL_COLOR_ATTACHMENT0);
	if (name)
		say(" %s", name);
	say(": %s%s%s%s%s", flags ? "" : "-", flags & ACCESS_DISCARD ? "D" : "",
	    flags & ACCESS_READ ? "R" : "", flags & ACCESS_WRITE ? "W" : "",
	    flags & ACCESS_UNSURE ? "?" : "");
}

static void print_offset(uint64_t offset)
{
	if (offset >= (uintptr_t)client_memory)
		say(" memory+%" PRIu64, offset - (uintptr_t)client_memory);
	else
		say(" +%" PRIu64, offset);
}

static void print_buffer(const struct buffer_access *access)
{
	const struct vertex_format *format = &access->format;

	print_use(access->route, access->flags, access->slot, access->name);
	if (access->buffer.object)
		print_object(&access->buffer);
	print_offset(access->offset);
	if (access->route == ROUTE_ATTRIBUTE)
		say(", %u in %u bytes, stride %u", format->components,
		    format->bytes, format->stride);
	else
		say(", %" PRIu64 " bytes", access->size);
	if (format->divisor)
		say(", divisor %u", format->divisor);
	if (access->required_size)
		say(", needs %" PRIu64, access->required_size);
	if (access->map.length)
		say(", mapped %" PRIu64 "+%" PRIu64, access->map.offset,
		    access->map.length);
	if (access->route == ROUTE_DIRECT && access->contents)
		say(", starts with %u",
		    ((const uint8_t *)access->contents)[access->offset]);
	say("\n");
}

static void print_image(const struct image_access *access)
{
	const struct box *box = &access->box, *extent = &access->extent;

	print_use(access->route, access->flags, access->slot, access->name);
	print_object(&access->image);
	if (access->aspects == ASPECT_DEPTH ||
	    access->aspects == ASPECT_STENCIL)
		say(" %s",
		    access->aspects == ASPECT_DEPTH ? "depth" : "stencil");
	if (access->level || access->level_count > 1)
		say(", level %u", access->level);
	if (access->level_count > 1)
		say(" to %u", access->level + access->level_count - 1);
	if (access->view_level || access->view_layer)
		say(", from level %u layer %u", access->view_level,
		    access->view_layer);
	if (access->image.kind != KIND_SURFACE)
		say(", %dx%dx%d", extent->width, extent->height, extent->depth);
	if (memcmp(box, extent, sizeof(*box)) != 0)
		say(", %dx%dx%d at %d %d %d", box->width, box->height,
		    box->depth, box->x, box->y, box->z);
	say("\n");
}

static void print_draw(const struct draw *draw)
{
	for (size_t i = 0; i < draw->batch_count; i++) {
		const struct batch *batch = &draw->batches[i];

		say("mode %u, %u", batch->mode, batch->count);
		if (draw->indices) {
			say(" indices of %u at", draw->index_size);
			print_offset(batch->index_offset);
		} else {
			say(" vertices from %u", batch->first);
		}
		if (batch->base_vertex)
			say(", base %d", batch->base_vertex);
		if (batch->instance_count != 1 || batch->base_instance)
			say(", %u instances from %u", batch->instance_count,
			    batch->base_instance);
		say("\n");
	}
	if (draw->min_index || draw->max_index != UINT32_MAX)
		say("promises %u to %u\n", draw->min_index, draw->max_index);
	if (draw->restarts)
		say("restarts at %u\n", draw->restart_index);
}

static void on_operation(const struct operation *operation)
{
	static const char *const omitted[] = { "images", "program", "vertices",
					       "list", "anything" };
	const uint32_t *groups = operation->work_groups;

	say("%s %s%s%s", types[operation->type], operation->command,
	    operation->compiled ? ", compiled" : "",
	    operation->robust ? ", robust" : "");
	for (size_t i = 0; i < ARRAY_SIZE(omitted); i++)
		if (operation->omissions & BIT(i))
			say(", omits %s", omitted[i]);
	if (operation->type == OPERATION_DISPATCH)
		say(", %ux%ux%u", groups[0], groups[1], groups[2]);
	say("\n");
	if (operation->draw)
		print_draw(operation->draw);
	for (size_t i = 0; i < operation->buffer_count; i++)
		print_buffer(&operation->buffers[i]);
	for (size_t i = 0; i < operation->image_count; i++)
		print_image(&operation->images[i]);
}

/* What was written since the last call. Addresses are given from @memory. */
PUBLIC const char *printer_take(const void *memory);
const char *printer_take(const void *memory)
{
	static char *taken;

	free(taken);
	fclose(out);
	taken = text;
	out = open_memstream(&text, &length);
	client_memory = memory;
	return taken;
}

static bool allow(const struct observed *object, uint64_t size)
{
	return true;
}

static bool refuse(void)
{
	return false;
}

static void ignore(void)
{
}

static void *on_map(const struct observed *buffer, void *store, uint64_t offset)
{
	return (char *)store + offset;
}

PUBLIC const struct observer *
gemgl_observer_attach(const struct observer_services *services)
{
	static const struct observer observer = {
		.object = on_object,
		.operation = on_operation,
		.may_allocate = allow,
		.may_map = allow,
		.map = (void *)on_map,
		.stray_delete = (void *)ignore,
		.unmap = (void *)ignore,
		.held = (void *)ignore,
		.scope_ending = (void *)ignore,
		.no_context = (void *)ignore,
		.frame = (void *)ignore,
		.sync = (void *)ignore,
		.wants = (void *)refuse,
	};

	out = open_memstream(&text, &length);
	return &observer;
}
