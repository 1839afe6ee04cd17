// SPDX-License-Identifier: MIT
#include "renderer/images/wipe.h"

#include "renderer/state/framebuffer.h"
#include "renderer/state/pipeline.h"
#include "util/macros.h"

#define STENCIL_BITS 0xff

/* What keeps a clear from reaching an area. */
struct obstacles {
	bool discards, scissored;
	GLint scissor[4];
};

/* Where there are several scissors, a clear goes by the first. */
static void set_scissor(bool enabled, const GLint *box)
{
	bool several = mesa_integer(GL_MAX_VIEWPORTS) > 1;

	if (several)
		(enabled ? mesa.Enablei : mesa.Disablei)(GL_SCISSOR_TEST, 0);
	else
		(enabled ? mesa.Enable : mesa.Disable)(GL_SCISSOR_TEST);
	if (box && several)
		mesa.ScissorIndexedv(0, box);
	else if (box)
		mesa.Scissor(box[0], box[1], box[2], box[3]);
}

static struct obstacles remove_obstacles(const GLint *area)
{
	struct obstacles old = {
		.discards = mesa.IsEnabled(GL_RASTERIZER_DISCARD),
		.scissored = mesa.IsEnabled(GL_SCISSOR_TEST),
	};

	mesa.GetIntegerv(GL_SCISSOR_BOX, old.scissor);
	if (old.discards)
		mesa.Disable(GL_RASTERIZER_DISCARD);
	set_scissor(area, area);
	return old;
}

static void restore_obstacles(const struct obstacles *old, const GLint *area)
{
	if (old->discards)
		mesa.Enable(GL_RASTERIZER_DISCARD);
	set_scissor(old->scissored, area ? old->scissor : NULL);
}

static void clear_depth(const struct mesa_profile *profile, GLfloat depth)
{
	GLboolean mask = mesa_integer(GL_DEPTH_WRITEMASK);
	GLfloat old = 1;

	mesa.DepthMask(GL_TRUE);
	if (profile->es1) {
		mesa.GetFloatv(GL_DEPTH_CLEAR_VALUE, &old);
		mesa.ClearDepthf(depth);
		mesa.Clear(GL_DEPTH_BUFFER_BIT);
		mesa.ClearDepthf(old);
	} else {
		mesa.ClearBufferfv(GL_DEPTH, 0, &depth);
	}
	mesa.DepthMask(mask);
}

static void set_stencil_mask(const struct mesa_profile *profile, GLuint mask)
{
	if (profile->es1)
		mesa.StencilMask(mask);
	else
		mesa.StencilMaskSeparate(GL_FRONT, mask);
}

static void clear_stencil(const struct mesa_profile *profile, GLint stencil)
{
	GLint mask = mesa_integer(GL_STENCIL_WRITEMASK);
	GLint old = mesa_integer(GL_STENCIL_CLEAR_VALUE);
	bool masked = ~mask & STENCIL_BITS;

	if (masked)
		set_stencil_mask(profile, STENCIL_BITS);
	mesa.ClearStencil(stencil);
	mesa.Clear(GL_STENCIL_BUFFER_BIT);
	mesa.ClearStencil(old);
	if (masked)
		set_stencil_mask(profile, mask);
}

static void clear_es1_color(const GLfloat *color)
{
	GLboolean mask[4];
	GLfloat old[4];

	mesa.GetBooleanv(GL_COLOR_WRITEMASK, mask);
	mesa.GetFloatv(GL_COLOR_CLEAR_VALUE, old);
	mesa.ColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
	mesa.ClearColor(color[0], color[1], color[2], color[3]);
	mesa.Clear(GL_COLOR_BUFFER_BIT);
	mesa.ClearColor(old[0], old[1], old[2], old[3]);
	mesa.ColorMask(mask[0], mask[1], mask[2], mask[3]);
}

static void clear_draw_buffer(GLuint index, GLenum type,
			      const struct clear_values *values)
{
	GLboolean mask[4] = { GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE };

	mesa.GetBooleani_v(GL_COLOR_WRITEMASK, index, mask);
	mesa.ColorMaski(index, GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
	if (type == GL_INT)
		mesa.ClearBufferiv(GL_COLOR, index, values->integers);
	else if (type == GL_UNSIGNED_INT)
		mesa.ClearBufferuiv(GL_COLOR, index,
				    (const GLuint *)values->integers);
	else
		mesa.ClearBufferfv(GL_COLOR, index,
				   type == GL_FLOAT ? values->floating :
						      values->normalized);
	mesa.ColorMaski(index, mask[0], mask[1], mask[2], mask[3]);
}

/* Only glDrawBuffer() takes the names that stand for several buffers. */
static void set_draw_buffers(const struct mesa_profile *profile, GLsizei count,
			     const GLenum *buffers)
{
	while (count > 1 && buffers[count - 1] == GL_NONE)
		count--;
	if (count == 1 && !profile->es)
		mesa.DrawBuffer(buffers[0]);
	else
		mesa.DrawBuffers(count, buffers);
}

static void clear_color(const struct mesa_profile *profile, GLenum buffer,
			const struct clear_values *values)
{
	GLenum old[MAX_DRAW_BUFFERS], only[MAX_DRAW_BUFFERS] = { GL_NONE };
	/* OpenGL ES lets an attachment be the draw buffer of its own number only. */
	GLuint index = buffer - GL_COLOR_ATTACHMENT0 < MAX_DRAW_BUFFERS ?
			       buffer - GL_COLOR_ATTACHMENT0 :
			       0;
	GLint type = 0;

	mesa.GetFramebufferAttachmentParameteriv(
		GL_DRAW_FRAMEBUFFER, buffer,
		GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, &type);
	for (GLuint i = 0; i < MAX_DRAW_BUFFERS; i++)
		old[i] = mesa_integer(GL_DRAW_BUFFER0 + i);
	only[index] = buffer;
	mesa.GetError();
	set_draw_buffers(profile, MAX_DRAW_BUFFERS, only);
	if (mesa.GetError())
		return;
	clear_draw_buffer(index, type, values);
	set_draw_buffers(profile, MAX_DRAW_BUFFERS, old);
}

static void clear_bound(const struct mesa_profile *profile, GLenum buffer,
			const GLint *area, const struct clear_values *values)
{
	bool both = buffer == GL_DEPTH_STENCIL_ATTACHMENT;
	bool depth = both || buffer == GL_DEPTH ||
		     buffer == GL_DEPTH_ATTACHMENT;
	bool stencil = both || buffer == GL_STENCIL ||
		       buffer == GL_STENCIL_ATTACHMENT;
	struct obstacles obstacles = remove_obstacles(area);

	if (buffer == GL_COLOR)
		buffer = mesa_surface_color_buffer(profile);
	if (depth)
		clear_depth(profile, values->depth);
	if (stencil)
		clear_stencil(profile, values->stencil);
	if (!depth && !stencil && profile->es1)
		clear_es1_color(values->normalized);
	else if (!depth && !stencil)
		clear_color(profile, buffer, values);
	restore_obstacles(&obstacles, area);
}

void mesa_wipe_buffer(const struct mesa_profile *profile, GLuint framebuffer,
		      GLenum buffer, const GLint *area,
		      const struct clear_values *values)
{
	struct borrowed_binding old;

	if (mesa_list_mode(profile) ||
	    !mesa_borrow_binding(profile, GL_DRAW_FRAMEBUFFER, framebuffer,
				 &old))
		return;
	/* A context without error checks would not refuse the clear. */
	if (mesa.CheckFramebufferStatus(old.target) == GL_FRAMEBUFFER_COMPLETE)
		clear_bound(profile, buffer, area, values);
	mesa_return_binding(&old);
}

void mesa_wipe_renderbuffer(const struct mesa_profile *profile,
			    const struct image_call *call,
			    const struct clear_values *values)
{
	GLuint name = call->way == IMAGE_BOUND ?
			      (GLuint)mesa_integer(GL_RENDERBUFFER_BINDING) :
			      call->name;
	bool depth = mesa_image_parameter(call, GL_RENDERBUFFER_DEPTH_SIZE);
	bool stencil = mesa_image_parameter(call, GL_RENDERBUFFER_STENCIL_SIZE);
	const GLenum points[] = { depth ? GL_DEPTH_ATTACHMENT : GL_NONE,
				  stencil ? GL_STENCIL_ATTACHMENT : GL_NONE,
				  depth || stencil ? GL_NONE :
						     GL_COLOR_ATTACHMENT0 };
	struct borrowed_binding old;
	GLuint scratch = 0;

	if (mesa_list_mode(profile) || !mesa.IsRenderbuffer(name))
		return;
	mesa.GenFramebuffers(1, &scratch);
	if (scratch &&
	    mesa_borrow_binding(profile, GL_DRAW_FRAMEBUFFER, scratch, &old)) {
		for (size_t i = 0; i < ARRAY_SIZE(points); i++) {
			if (!points[i])
				continue;
			mesa.FramebufferRenderbuffer(old.target, points[i],
						     GL_RENDERBUFFER, name);
			mesa_wipe_buffer(profile, scratch, points[i], NULL,
					 values);
		}
		/* Otherwise it could land on what another context draws there. */
		mesa.Flush();
		mesa_return_binding(&old);
	}
	mesa.DeleteFramebuffers(1, &scratch);
}
