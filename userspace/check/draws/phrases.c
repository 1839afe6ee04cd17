// SPDX-License-Identifier: MIT
#include "check/draws/phrases.h"

#include <GL/gl.h>
#include <stdarg.h>
#include <stdio.h>

static const struct {
	const char *noun;
	const char *slot; /* What its number is, if it has one. */
} routes[ROUTE_COUNT] = {
	[ROUTE_ATTRIBUTE] = { "attribute", NULL },
	[ROUTE_INDICES] = { "the index array", NULL },
	[ROUTE_INDIRECT] = { "the array of indirect commands", NULL },
	[ROUTE_DRAW_COUNT] = { "the draw count", NULL },
	[ROUTE_UNIFORM_BLOCK] = { "uniform block", "binding" },
	[ROUTE_STORAGE_BLOCK] = { "storage block", "binding" },
	[ROUTE_ATOMIC_COUNTERS] = { "atomic counter block", "binding" },
	[ROUTE_FEEDBACK] = { "transform feedback", "binding" },
	[ROUTE_SAMPLER] = { "sampler", "unit" },
	[ROUTE_IMAGE_UNIT] = { "image", "unit" },
	[ROUTE_ATTACHMENT] = { "the framebuffer", NULL },
	[ROUTE_PIXELS] = { "the pixel data", NULL },
	[ROUTE_QUERY_RESULT] = { "the query's result", NULL },
	[ROUTE_DIRECT] = { "the command", NULL },
};

struct phrase phrase(const char *format, ...)
{
	struct phrase result;
	va_list args;

	va_start(args, format);
	vsnprintf(result.text, sizeof(result.text), format, args);
	va_end(args);
	return result;
}

static struct phrase phrase_for_route(enum access_route route, int slot,
				      const char *name)
{
	const char *noun = routes[route].noun, *slot_noun = routes[route].slot;

	if (!slot_noun)
		return phrase("%s", noun);
	if (!name)
		return phrase("the %s on %s %d", noun, slot_noun, slot);
	return phrase("%s `%.100s` on %s %d", noun, name, slot_noun, slot);
}

struct phrase phrase_for_access(const struct buffer_access *access)
{
	if (access->route != ROUTE_ATTRIBUTE)
		return phrase_for_route(access->route, access->slot,
					access->name);
	if (!access->name)
		return phrase("attribute %d", access->slot);
	if (access->slot < 0)
		return phrase("%s", access->name);
	return phrase("attribute %d (`%.100s`)", access->slot, access->name);
}

struct phrase phrase_for_image_access(const struct image_access *access)
{
	int point = access->slot;

	if (access->route != ROUTE_ATTACHMENT)
		return phrase_for_route(access->route, point, access->name);
	if (point >= GL_COLOR_ATTACHMENT0 && point <= GL_COLOR_ATTACHMENT31)
		return phrase("color attachment %d",
			      point - GL_COLOR_ATTACHMENT0);
	if (point == GL_DEPTH_ATTACHMENT)
		return phrase("the depth attachment");
	if (point == GL_STENCIL_ATTACHMENT)
		return phrase("the stencil attachment");
	return phrase_for_route(access->route, point, access->name);
}
