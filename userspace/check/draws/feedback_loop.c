// SPDX-License-Identifier: MIT
/*
 * feedback-loop: a draw samples a level that is attached to its framebuffer.
 *
 * OpenGL ES forbids that outright (section 9.3.1 of 3.2). Where there are texture
 * barriers (9.3.1 of OpenGL 4.5), a draw may read what no draw has written since
 * the last barrier, if it writes other texels, or each fragment only its own.
 * Which texels a shader reads can seldom be seen. So one that could be reading
 * others is trusted, and one that must be reading its own is trusted if its source
 * shows that, or if the program shows that it knows the rules, by using barriers.
 */
#include <GL/gl.h>
#include <inttypes.h>
#include <string.h>

#include "check/draws/drawn.h"
#include "check/draws/draws.h"
#include "check/draws/phrases.h"
#include "check/draws/reach.h"
#include "check/draws/warn.h"
#include "check/objects/versions.h"
#include "check/record/findings.h"

enum verdict {
	ALLOWED,
	SUSPECT, /* Unless the process comes to use barriers. */
	FORBIDDEN,
};

static bool uses_barriers[2]; /* In OpenGL, and in OpenGL ES. */

/* The warnings that a first barrier takes back. Any more than fit stand. */
static struct suspicion {
	struct ledger_finding *finding;
	uint64_t count;
	bool es;
} suspicions[32];
static uint64_t suspicions_pid; /* A forked child has another ledger. */

static void suspect(struct ledger_finding *finding, bool es)
{
	if (suspicions_pid != ledger->pid)
		memset(suspicions, 0, sizeof(suspicions));
	suspicions_pid = ledger->pid;
	for (size_t i = 0; i < ARRAY_SIZE(suspicions); i++) {
		struct suspicion *it = &suspicions[i];

		if (!it->finding || (it->finding == finding && it->es == es)) {
			*it = (struct suspicion){ finding, it->count + 1, es };
			return;
		}
	}
}

static void note_first_barrier(bool es)
{
	uses_barriers[es] = true;
	if (suspicions_pid != ledger->pid)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(suspicions); i++)
		for (; suspicions[i].es == es && suspicions[i].count;
		     suspicions[i].count--)
			findings_withdraw(suspicions[i].finding);
}

/* Equal for two draws of the same vertices, and never 0. */
static uint64_t shape_of(const struct operation *operation)
{
	static uint64_t unknown_shapes;
	const struct draw *draw = operation->draw;
	uint64_t hash = 0;

	if (!draw)
		return ++unknown_shapes;
	for (size_t i = 0; i < draw->batch_count; i++) {
		const struct batch *batch = &draw->batches[i];

		hash = hash_word(hash,
				 (uint64_t)batch->first << 32 | batch->count);
		hash = hash_word(hash, batch->index_offset);
		hash = hash_word(hash, (uint64_t)batch->base_instance << 32 |
					       (uint32_t)batch->base_vertex);
	}
	for (size_t i = 0; i < operation->buffer_count; i++) {
		const struct buffer_access *access = &operation->buffers[i];

		if (access->route == ROUTE_ATTRIBUTE ||
		    access->route == ROUTE_INDICES)
			hash = hash_word(hash_word(hash, access->offset),
					 version_of(access) ?:
							      ++unknown_shapes);
	}
	return hash | 1;
}

/* Both may be attached while glDrawBuffer() switches between them. */
static bool draws_to_another(const struct operation *operation,
			     const struct image_access *attachment)
{
	if (attachment->flags || !(attachment->aspects & ASPECT_COLOR))
		return false;
	for (size_t i = 0; i < operation->image_count; i++) {
		const struct image_access *other = &operation->images[i];

		if (other->route == ROUTE_ATTACHMENT &&
		    other->aspects & ASPECT_COLOR &&
		    other->flags & ACCESS_WRITE)
			return true;
	}
	return false;
}

static bool share_a_layer(const struct texels *a, const struct texels *b)
{
	return a->start[2] < b->end[2] && b->start[2] < a->end[2];
}

static uint32_t level_in(const struct image_access *sampler,
			 const struct image_access *attachment)
{
	return attachment->view_level + attachment->level - sampler->view_level;
}

static bool reaches_level(const struct image_access *sampler,
			  const struct image_access *attachment)
{
	return store_of(sampler) == store_of(attachment) &&
	       level_in(sampler, attachment) - sampler->level <
		       sampler->level_count;
}

/* What the sampler can read of the attached level. */
static struct texels sampled_texels(const struct image_access *sampler,
				    const struct image_access *attachment)
{
	struct image_access part = *sampler;

	part.level = level_in(sampler, attachment);
	part.extent.width = attachment->extent.width;
	part.extent.height = attachment->extent.height;
	if (sampler->target == GL_TEXTURE_3D)
		part.extent.depth = attachment->extent.depth;
	/* Of depth and stencil together, it is nearly always the depth. */
	if (sampler->format != GL_STENCIL_INDEX8)
		part.aspects &= ~ASPECT_STENCIL;
	return texels_of(&part);
}

static enum verdict judge(const struct operation *operation,
			  const struct image_access *sampler,
			  const struct image_access *attachment, uint64_t shape)
{
	struct texels sampled = sampled_texels(sampler, attachment);
	struct texels attached = texels_in_view(operation, attachment);

	if (operation->es && !uses_barriers[true] &&
	    (sampler->image.object == attachment->image.object ||
	     share_a_layer(&sampled, &attached)))
		return drawn_covers(operation->context, &sampled, shape) ?
			       FORBIDDEN :
			       SUSPECT;
	if (!(sampled.aspects & attached.aspects) ||
	    !share_a_layer(&sampled, &attached) ||
	    draws_to_another(operation, attachment))
		return ALLOWED;
	if (drawn_covers(operation->context, &sampled, shape))
		return FORBIDDEN;
	if (sampler->reads_own_texel && attachment->flags & ACCESS_WRITE)
		return ALLOWED;
	if (!uses_barriers[operation->es] &&
	    texels_contain(&attached, &sampled))
		return SUSPECT;
	return ALLOWED;
}

static struct ledger_finding *warn(const struct operation *operation,
				   const struct image_access *sampler,
				   const struct image_access *attachment)
{
	const struct warning warning = { .kind = FINDING_FEEDBACK_LOOP,
					 .operation = operation,
					 .subject = &sampler->image };

	return draws_warn(
		&warning,
		"%s: %s %s level %" PRIu32 " of texture %" PRIu64
		", which is also %s of framebuffer %" PRIu64 "%s",
		operation->command, phrase_for_image_access(sampler).text,
		sampler->level_count > 1 ? "can read" : "reads",
		level_in(sampler, attachment), sampler->image.name,
		phrase_for_image_access(attachment).text,
		operation->framebuffer.name,
		attachment->flags & ACCESS_WRITE ?
			"" :
			"; that this draw does not write to it is not enough");
}

/* The result is the draw's shape, if it samples what it writes. */
static uint64_t check_draw(const struct operation *operation)
{
	const struct image_access *sampler = NULL, *attachment = NULL;
	const struct image_access *images = operation->images;
	enum verdict worst = ALLOWED;
	struct ledger_finding *finding;
	uint64_t shape = 0;

	for (size_t i = 0; i < operation->image_count; i++) {
		if (images[i].route != ROUTE_SAMPLER ||
		    !(images[i].flags & ACCESS_READ))
			continue;
		for (size_t j = 0; j < operation->image_count; j++) {
			enum verdict verdict;

			if (images[j].route != ROUTE_ATTACHMENT ||
			    !reaches_level(&images[i], &images[j]))
				continue;
			if (!shape && images[j].flags & ACCESS_WRITE)
				shape = shape_of(operation);
			verdict =
				judge(operation, &images[i], &images[j], shape);
			if (verdict > worst) {
				worst = verdict;
				sampler = &images[i];
				attachment = &images[j];
			}
		}
	}
	if (!sampler || reach_is_empty(operation))
		return shape;
	finding = warn(operation, sampler, attachment);
	if (worst == SUSPECT && finding)
		suspect(finding, operation->es);
	return shape;
}

void check_feedback_loop(const struct operation *operation)
{
	uint64_t shape = 0;

	if (operation->compiled)
		return;
	if (operation->type == OPERATION_TEXTURE_BARRIER &&
	    !uses_barriers[operation->es]) {
		note_first_barrier(operation->es);
	} else if (operation->type == OPERATION_DRAW) {
		if (!(session->settings.kinds & BIT(KIND_TEXTURE)))
			findings_note(
				"feedback loops are seen only if --objects includes textures");
		shape = check_draw(operation);
	}
	drawn_note_operation(operation, shape);
}
