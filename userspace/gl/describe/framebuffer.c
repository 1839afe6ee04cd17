// SPDX-License-Identifier: MIT
#include "gl/describe/framebuffer.h"

#include "gl/describe/texture.h"
#include "gl/images/surface.h"
#include "gl/objects/attachments.h"

#define ALL_DRAW_BUFFERS (BIT(MAX_DRAW_BUFFERS) - 1)

/* A framebuffer that Mesa has bound, so that it can be asked about. */
struct framebuffer {
	GLenum target;
	const struct object *object; /* NULL for the surface's. */
};

static const struct box everything = { .width = INT32_MAX,
				       .height = INT32_MAX,
				       .depth = 1 };

static struct framebuffer bound(const struct context *ctx, GLenum target)
{
	return (struct framebuffer){ target, framebuffer_on(ctx, target) };
}

static void bind_in_mesa(struct context *ctx, struct framebuffer framebuffer)
{
	mesa_bind_framebuffer(framebuffer.target,
			      framebuffer.object ? framebuffer.object->name :
						   0);
	description_forget_state(ctx);
}

/*
 * No query gives the draw buffers of a framebuffer that is not bound, so one that
 * a command names is bound until put_back(). False if that cannot be done.
 */
static bool borrow(struct context *ctx, GLenum target, int64_t name,
		   struct framebuffer *framebuffer)
{
	const struct object *old = framebuffer_on(ctx, target);

	*framebuffer = bound(ctx, target);
	if (name == BOUND_FRAMEBUFFER)
		return true;
	framebuffer->object = object_find(ctx, KIND_FRAMEBUFFER, name);
	if (name && !(framebuffer->object && framebuffer->object->exists))
		return false;
	/* Another context has deleted it, and no name would bring it back. */
	if (old && old->deleted)
		return false;
	if (framebuffer->object != old)
		bind_in_mesa(ctx, *framebuffer);
	return true;
}

static void put_back(struct context *ctx, struct framebuffer framebuffer)
{
	if (framebuffer.object != framebuffer_on(ctx, framebuffer.target))
		bind_in_mesa(ctx, bound(ctx, framebuffer.target));
}

static void clip_span(int32_t *start, int32_t *length, int32_t from,
		      int32_t most)
{
	int64_t end = MIN((int64_t)*start + *length, (int64_t)from + most);

	*start = MAX(*start, from);
	*length = MAX(end - *start, 0);
}

static void clip(struct box *box, const struct box *to)
{
	clip_span(&box->x, &box->width, to->x, to->width);
	clip_span(&box->y, &box->height, to->y, to->height);
}

static struct box rectangle(const GLint values[4])
{
	return (struct box){ values[0], values[1], 0, values[2], values[3], 1 };
}

static struct box scissor(const struct pipeline_state *state)
{
	return state->scissored ? rectangle(state->scissor) : everything;
}

static enum image_aspects aspect_of(GLenum point)
{
	if (point == GL_DEPTH_ATTACHMENT || point == GL_DEPTH)
		return ASPECT_DEPTH;
	return point == GL_STENCIL_ATTACHMENT || point == GL_STENCIL ?
		       ASPECT_STENCIL :
		       ASPECT_COLOR;
}

static struct attached_part
part_at(struct context *ctx, struct framebuffer framebuffer, GLenum point)
{
	struct known_state *known = &ctx->description->known;
	unsigned int index =
		aspect_of(point) == ASPECT_COLOR ?
			point - GL_COLOR_ATTACHMENT0 :
			MAX_DRAW_BUFFERS + (point == GL_STENCIL_ATTACHMENT);

	if (framebuffer.target != GL_DRAW_FRAMEBUFFER ||
	    index >= ATTACHMENT_POINTS)
		return mesa_attached_part(&ctx->description->profile,
					  framebuffer.target, point);
	if (!(known->has_parts & BIT(index)))
		known->parts[index] = mesa_attached_part(
			&ctx->description->profile, framebuffer.target, point);
	known->has_parts |= BIT(index);
	return known->parts[index];
}

static struct image_access *add_of_surface(struct context *ctx,
					   struct framebuffer framebuffer,
					   GLenum buffer)
{
	struct image_access *access;
	struct observed surface;

	if (!is_selected(KIND_SURFACE)) {
		description_omit(ctx, OMITS_IMAGES);
		return NULL;
	}
	if (!surface_current(framebuffer.target == GL_READ_FRAMEBUFFER,
			     &surface) ||
	    (aspect_of(buffer) != ASPECT_COLOR &&
	     !mesa_surface_has(&ctx->description->profile, framebuffer.target,
			       buffer)))
		return NULL;
	access = description_add_image(ctx);
	*access = (struct image_access){ .route = ROUTE_ATTACHMENT,
					 .image = surface,
					 .level_count = 1,
					 .extent = everything,
					 .box = everything };
	return access;
}

static struct image_access *
add_of_object(struct context *ctx, struct framebuffer framebuffer, GLenum point)
{
	const struct object *image =
		table_get(&framebuffer.object->holds, point);
	struct attached_part part = { 0 };
	struct image_access *access;

	if (!image)
		return NULL;
	if (image->kind == KIND_TEXTURE)
		part = part_at(ctx, framebuffer, point);
	access = describe_level(ctx, image, ROUTE_ATTACHMENT, 0, part.level);
	if (part.layer >= 0)
		access_set_layer(access, part.layer);
	return access;
}

/* Commands and queries name a buffer as a surface's or as an attachment. */
static GLenum point_in(struct framebuffer framebuffer, GLenum buffer)
{
	switch (aspect_of(buffer)) {
	case ASPECT_DEPTH:
		return framebuffer.object ? GL_DEPTH_ATTACHMENT : GL_DEPTH;
	case ASPECT_STENCIL:
		return framebuffer.object ? GL_STENCIL_ATTACHMENT : GL_STENCIL;
	default:
		if (buffer != GL_COLOR && buffer != GL_BACK)
			return buffer;
		return framebuffer.object ? GL_COLOR_ATTACHMENT0 : GL_BACK;
	}
}

/* Adds nothing if there is no such buffer. */
static void add(struct context *ctx, struct framebuffer framebuffer,
		GLenum buffer, unsigned int flags, struct box area)
{
	GLenum point = point_in(framebuffer, buffer);
	struct image_access *access;
	struct box row;

	if (point == GL_NONE)
		return;
	access = framebuffer.object ? add_of_object(ctx, framebuffer, point) :
				      add_of_surface(ctx, framebuffer, point);
	if (!access)
		return;
	access->flags = flags;
	access->slot = point;
	access->aspects = aspect_of(point);
	row = access->box;
	clip(&access->box, &area);
	/* There y counts layers, and is no coordinate of the framebuffer. */
	if (access->target == GL_TEXTURE_1D_ARRAY) {
		access->box.y = row.y;
		access->box.height = row.height;
	}
}

static void set_written(struct context *ctx, struct framebuffer framebuffer)
{
	ctx->description->operation.framebuffer =
		framebuffer.object ?
			observed_object(framebuffer.object) :
			observed_in(&ctx->scope, KIND_FRAMEBUFFER, 0);
}

/* What a draw does to a colour attachment. It is 0 if that is no draw buffer. */
static unsigned int color_flags(const struct pipeline_state *state,
				struct framebuffer framebuffer, GLenum point)
{
	for (GLuint i = 0; i < MAX_DRAW_BUFFERS; i++)
		if ((state->writable & BIT(i)) &&
		    point_in(framebuffer, state->draw_buffers[i]) == point)
			return ACCESS_WRITE |
			       (state->blended & BIT(i) ? ACCESS_READ : 0);
	return 0;
}

static unsigned int test_flags(const struct fragment_test *test)
{
	return (test->reads ? ACCESS_READ : 0) |
	       (test->writes ? ACCESS_WRITE : 0);
}

/* With @state NULL, nothing is known of what the command does. */
static void add_all(struct context *ctx, const struct pipeline_state *state)
{
	const unsigned int unknown = ACCESS_WRITE | ACCESS_UNSURE;
	struct framebuffer framebuffer = bound(ctx, GL_DRAW_FRAMEBUFFER);
	const GLenum *draw_buffers = description_pipeline(ctx)->draw_buffers;
	struct box area = state ? scissor(state) : everything;

	for (GLuint i = 0; i < MAX_DRAW_BUFFERS; i++) {
		GLenum point = framebuffer.object ? GL_COLOR_ATTACHMENT0 + i :
						    draw_buffers[i];

		if (framebuffer.object ?
			    !!table_get(&framebuffer.object->holds, point) :
			    point != GL_NONE)
			add(ctx, framebuffer, point,
			    state ? color_flags(state, framebuffer, point) :
				    unknown,
			    area);
	}
	add(ctx, framebuffer, GL_DEPTH,
	    state ? test_flags(&state->depth) : unknown, area);
	add(ctx, framebuffer, GL_STENCIL,
	    state ? test_flags(&state->stencil) : unknown, area);
	set_written(ctx, framebuffer);
}

/* A surface can change with no command of GL, so it is described each time. */
static void add_and_keep(struct context *ctx,
			 const struct pipeline_state *state)
{
	struct description *description = ctx->description;
	struct drawn_attachments *kept = &description->known.attachments;
	struct operation *operation = &description->operation;
	unsigned int earlier_omissions = operation->omissions;
	size_t first = description->images.count;
	const struct image_access *images;

	operation->omissions = 0;
	add_all(ctx, state);
	images = description->images.items;
	kept->object_changes = ctx->group->object_changes;
	kept->omissions = operation->omissions;
	kept->framebuffer = operation->framebuffer;
	kept->count = description->images.count - first;
	for (size_t i = 0; i < kept->count; i++)
		kept->images[i] = images[first + i];
	description->known.has_attachments =
		framebuffer_on(ctx, GL_DRAW_FRAMEBUFFER) &&
		!(kept->omissions & OMITS_ANYTHING);
	description_omit(ctx, earlier_omissions);
}

static bool add_kept(struct context *ctx)
{
	const struct known_state *known = &ctx->description->known;
	const struct drawn_attachments *kept = &known->attachments;

	if (!known->has_attachments ||
	    kept->object_changes != ctx->group->object_changes)
		return false;
	for (size_t i = 0; i < kept->count; i++)
		*description_add_image(ctx) = kept->images[i];
	ctx->description->operation.framebuffer = kept->framebuffer;
	description_omit(ctx, kept->omissions);
	return true;
}

void describe_drawn_attachments(struct context *ctx)
{
	const struct pipeline_state *state = description_pipeline(ctx);

	ctx->description->operation.viewport = rectangle(state->viewport);
	ctx->description->operation.opaque_hides = state->opaque_hides;
	ctx->description->operation.several_viewports =
		ctx->description->several_viewports;
	if (!state->discards && !add_kept(ctx))
		add_and_keep(ctx, state);
}

bool describe_list_call(struct context *ctx)
{
	description_omit(ctx, OMITS_LIST);
	add_all(ctx, NULL);
	return true;
}

static void add_read(struct context *ctx, struct framebuffer framebuffer,
		     GLbitfield buffers, struct box area)
{
	if (buffers & GL_COLOR_BUFFER_BIT)
		add(ctx, framebuffer,
		    ctx->es1 ? GL_BACK : mesa_integer(GL_READ_BUFFER),
		    ACCESS_READ, area);
	if (buffers & GL_DEPTH_BUFFER_BIT)
		add(ctx, framebuffer, GL_DEPTH, ACCESS_READ, area);
	if (buffers & GL_STENCIL_BUFFER_BIT)
		add(ctx, framebuffer, GL_STENCIL, ACCESS_READ, area);
}

void describe_read_attachments(struct context *ctx, GLbitfield buffers, GLint x,
			       GLint y, GLsizei width, GLsizei height)
{
	add_read(ctx, bound(ctx, GL_READ_FRAMEBUFFER), buffers,
		 (struct box){ x, y, 0, width, height, 1 });
}

/* @colors has a bit for each draw buffer that GL_COLOR_BUFFER_BIT stands for. */
static void add_written(struct context *ctx, struct framebuffer framebuffer,
			GLbitfield buffers, uint32_t colors, struct box area)
{
	const struct pipeline_state *state = description_pipeline(ctx);
	struct box scissored = scissor(state);

	clip(&area, &scissored);
	for (GLuint i = 0;
	     (buffers & GL_COLOR_BUFFER_BIT) && i < MAX_DRAW_BUFFERS; i++)
		if (colors & BIT(i))
			add(ctx, framebuffer, state->draw_buffers[i],
			    ACCESS_WRITE, area);
	if (buffers & GL_DEPTH_BUFFER_BIT)
		add(ctx, framebuffer, GL_DEPTH, ACCESS_WRITE, area);
	if (buffers & GL_STENCIL_BUFFER_BIT)
		add(ctx, framebuffer, GL_STENCIL, ACCESS_WRITE, area);
	set_written(ctx, framebuffer);
}

void describe_written_attachments(struct context *ctx, GLbitfield buffers)
{
	add_written(ctx, bound(ctx, GL_DRAW_FRAMEBUFFER), buffers,
		    ALL_DRAW_BUFFERS, everything);
}

bool describe_accumulation(struct context *ctx, GLenum action)
{
	describe_written_attachments(ctx, GL_COLOR_BUFFER_BIT);
	return action == GL_RETURN;
}

bool describe_surface(struct context *ctx, GLbitfield buffers, uint32_t width,
		      uint32_t height)
{
	bool reads = ctx->description->operation.type == OPERATION_PRESENT;
	struct image_access access = {
		.route = ROUTE_DIRECT,
		.flags = reads ? ACCESS_READ : ACCESS_DISCARD,
		.slot = GL_BACK,
		.aspects =
			(buffers & GL_COLOR_BUFFER_BIT ? ASPECT_COLOR : 0) |
			(buffers & GL_DEPTH_BUFFER_BIT ? ASPECT_DEPTH : 0) |
			(buffers & GL_STENCIL_BUFFER_BIT ? ASPECT_STENCIL : 0),
		.level_count = 1,
		.extent = everything,
		.box = everything,
	};

	if (!is_selected(KIND_SURFACE) ||
	    !surface_current(false, &access.image))
		return false;
	if (width) {
		access.box.width = (int32_t)width;
		access.box.height = (int32_t)height;
	}
	*description_add_image(ctx) = access;
	return true;
}

static bool clear(struct context *ctx, int64_t name, GLbitfield buffers,
		  uint32_t colors)
{
	const struct pipeline_state *state;
	struct framebuffer framebuffer;

	if (!borrow(ctx, GL_DRAW_FRAMEBUFFER, name, &framebuffer))
		return false;
	state = description_pipeline(ctx);
	if (!state->depth.writable)
		buffers &= ~GL_DEPTH_BUFFER_BIT;
	if (!state->stencil.writable)
		buffers &= ~GL_STENCIL_BUFFER_BIT;
	add_written(ctx, framebuffer, state->discards ? 0 : buffers,
		    colors & state->writable, everything);
	put_back(ctx, framebuffer);
	return true;
}

bool describe_clear(struct context *ctx, GLbitfield buffers)
{
	return clear(ctx, BOUND_FRAMEBUFFER, buffers, ALL_DRAW_BUFFERS);
}

bool describe_clear_buffer(struct context *ctx, int64_t framebuffer,
			   GLenum buffer, GLint draw_buffer)
{
	return (GLuint)draw_buffer < MAX_DRAW_BUFFERS &&
	       clear(ctx, framebuffer, buffer_bits_of(buffer),
		     BIT(draw_buffer));
}

static struct box between(int64_t x0, int64_t y0, int64_t x1, int64_t y1)
{
	return (struct box){ .x = MIN(x0, x1),
			     .y = MIN(y0, y1),
			     .width = MIN(llabs(x1 - x0), INT32_MAX),
			     .height = MIN(llabs(y1 - y0), INT32_MAX) };
}

bool describe_blit(struct context *ctx, const struct blit_call *call)
{
	int64_t x = (int64_t)call->dstX0 - call->srcX0;
	int64_t y = (int64_t)call->dstY0 - call->srcY0;
	struct framebuffer framebuffer;

	if (call->srcX1 + x == call->dstX1 && call->srcY1 + y == call->dstY1)
		description_shift(ctx, x, y);
	if (!borrow(ctx, GL_READ_FRAMEBUFFER, call->from, &framebuffer))
		return false;
	add_read(ctx, framebuffer, call->mask,
		 between(call->srcX0, call->srcY0, call->srcX1, call->srcY1));
	put_back(ctx, framebuffer);

	if (!borrow(ctx, GL_DRAW_FRAMEBUFFER, call->to, &framebuffer))
		return false;
	add_written(ctx, framebuffer, call->mask, ALL_DRAW_BUFFERS,
		    between(call->dstX0, call->dstY0, call->dstX1,
			    call->dstY1));
	put_back(ctx, framebuffer);
	return true;
}

bool describe_invalidate_attachments(struct context *ctx,
				     const struct invalidate_call *call)
{
	GLenum target = call->target == GL_READ_FRAMEBUFFER ?
				GL_READ_FRAMEBUFFER :
				GL_DRAW_FRAMEBUFFER;
	struct box area = { call->x, call->y, 0, call->width, call->height, 1 };
	struct framebuffer framebuffer;

	if (!call->attachments ||
	    !borrow(ctx, target, call->framebuffer, &framebuffer))
		return false;
	for (GLsizei i = 0; i < call->count; i++) {
		GLenum buffer = call->attachments[i];

		if (buffer == GL_DEPTH_STENCIL_ATTACHMENT) {
			add(ctx, framebuffer, GL_DEPTH, ACCESS_DISCARD, area);
			buffer = GL_STENCIL;
		}
		add(ctx, framebuffer, buffer, ACCESS_DISCARD, area);
	}
	set_written(ctx, framebuffer);
	put_back(ctx, framebuffer);
	return true;
}

GLbitfield buffer_bits_of(GLenum format)
{
	switch (format) {
	case GL_DEPTH:
	case GL_DEPTH_COMPONENT:
	case GL_DEPTH_COMPONENT16:
	case GL_DEPTH_COMPONENT24:
	case GL_DEPTH_COMPONENT32:
	case GL_DEPTH_COMPONENT32F:
		return GL_DEPTH_BUFFER_BIT;
	case GL_STENCIL:
	case GL_STENCIL_INDEX:
	case GL_STENCIL_INDEX8:
		return GL_STENCIL_BUFFER_BIT;
	case GL_DEPTH_STENCIL:
	case GL_DEPTH24_STENCIL8:
	case GL_DEPTH32F_STENCIL8:
		return GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
	default:
		return GL_COLOR_BUFFER_BIT;
	}
}
