// SPDX-License-Identifier: MIT
#include "gl/images/sharing.h"

#include "gl/images/storage.h"
#include "gl/objects/displays.h"

void sharing_view(struct context *ctx, GLuint name, GLenum target,
		  GLuint original, GLenum format, GLuint first_level,
		  GLuint levels, GLuint first_layer, GLuint layers)
{
	const struct view_call call = { format, first_level, levels,
					first_layer, layers };
	const struct object *source = object_find(ctx, KIND_TEXTURE, original);
	struct object *view = object_find(ctx, KIND_TEXTURE, name);
	struct layout *layout;

	if (!ctx->follow.succeeded || !source || !view)
		return;
	layout = storage_layout(view, target);
	if (layout)
		layout->immutable = true;
	if (layout && source->details)
		layout_view(layout, source->details, &call);
	view->shape = layout_shape(layout);
	object_set_image(view, image_ref(source->image));
}

void sharing_egl_image(struct context *ctx, struct image_call *call,
		       const void *handle)
{
	struct object *object =
		ctx->follow.succeeded ? storage_object(ctx, call) : NULL;
	struct layout *layout;

	if (!object || !is_selected(object->kind))
		return;
	/* For when it is given more levels, and so a store of its own. */
	layout = storage_layout(object, call->target);
	if (layout && object->kind == KIND_TEXTURE) {
		layout_measure(layout, call, ctx->es);
		layout->immutable = call->form == IMAGE_IMMUTABLE;
	}
	object->shape =
		layout_shape(object->kind == KIND_TEXTURE ? layout : NULL);
	/* An image that came from outside GL has no store here. */
	object_set_image(object, display_object_image(NULL, KIND_EGL_IMAGE,
						      (uintptr_t)handle));
}

struct image *sharing_source(struct context *ctx, enum kind kind, GLuint name)
{
	const struct object *object;
	struct image *image;

	if (!ctx)
		return NULL;
	lock_acquire(&ctx->group->lock);
	ctx->group->object_changes++;
	object = object_find(ctx, kind, name);
	image = image_ref(object ? object->image : NULL);
	lock_release(&ctx->group->lock);
	return image;
}
