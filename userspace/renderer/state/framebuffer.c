// SPDX-License-Identifier: MIT
#include "renderer/state/framebuffer.h"

#include "renderer/images/texture_targets.h"

static GLint parameter(GLenum target, GLenum attachment, GLenum pname)
{
	GLint value = 0;

	mesa.GetFramebufferAttachmentParameteriv(target, attachment, pname,
						 &value);
	return value;
}

struct attached_part mesa_attached_part(const struct mesa_profile *profile,
					GLenum target, GLenum attachment)
{
	struct attached_part part = { 0 };
	GLenum face;

	if (profile->es1)
		target = GL_FRAMEBUFFER;
	part.level = parameter(target, attachment,
			       GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL);
	face = parameter(target, attachment,
			 GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE);
	if (!profile->es1 &&
	    parameter(target, attachment, GL_FRAMEBUFFER_ATTACHMENT_LAYERED))
		part.layer = -1;
	else if (is_cube_face(face))
		part.layer = face - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
	else if (!profile->es1)
		part.layer = parameter(target, attachment,
				       GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER);
	return part;
}

bool mesa_surface_has(const struct mesa_profile *profile, GLenum target,
		      GLenum buffer)
{
	if (profile->es1)
		return mesa_integer(buffer == GL_DEPTH ? GL_DEPTH_BITS :
							 GL_STENCIL_BITS);
	return parameter(target, buffer,
			 GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) != GL_NONE;
}

GLenum mesa_surface_color_buffer(const struct mesa_profile *profile)
{
	if (profile->es)
		return GL_BACK;
	return mesa_integer(GL_DOUBLEBUFFER) ? GL_BACK_LEFT : GL_FRONT_LEFT;
}

bool mesa_borrow_binding(const struct mesa_profile *profile, GLenum target,
			 GLuint name, struct borrowed_binding *binding)
{
	if (profile->es1)
		target = GL_FRAMEBUFFER;
	*binding = (struct borrowed_binding){
		.target = target,
		.old = mesa_integer(target == GL_READ_FRAMEBUFFER ?
					    GL_READ_FRAMEBUFFER_BINDING :
					    GL_DRAW_FRAMEBUFFER_BINDING),
		.name = name,
	};
	if (binding->old == name)
		return true;
	/* Another context has deleted it. */
	if (binding->old && !mesa.IsFramebuffer(binding->old))
		return false;
	mesa.BindFramebuffer(target, name);
	return true;
}

void mesa_return_binding(const struct borrowed_binding *binding)
{
	if (binding->old != binding->name)
		mesa.BindFramebuffer(binding->target, binding->old);
}
