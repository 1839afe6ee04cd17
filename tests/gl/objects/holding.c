// SPDX-License-Identifier: MIT
/* What keeps a deleted image's store, and that it goes with the last holder. */
#include "images.h"

static void attach(GLenum attachment, GLuint texture)
{
	glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D,
			       texture, 0);
}

TEST(a_framebuffer_that_is_not_bound, EVERY_API, ALL)
{
	GLuint texture = texture_create(8), depth = renderbuffer_create(4);
	GLuint kept = framebuffer_create();

	glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 4, 4);
	attach(GL_COLOR_ATTACHMENT1, texture);
	glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT,
				  GL_RENDERBUFFER, depth);
	framebuffer_create();
	attach(GL_COLOR_ATTACHMENT0, texture);
	texture_delete(texture);
	glDeleteRenderbuffers(1, &depth);
	CHECK_IMAGES(2, 256 + 64);

	glBindFramebuffer(GL_FRAMEBUFFER, kept);
	attach(GL_COLOR_ATTACHMENT1, 12345);
	CHECK(glGetError() != GL_NO_ERROR);
	attach(GL_DEPTH_ATTACHMENT, 0);
	CHECK_IMAGES(2, 256 + 64);
	attach(GL_STENCIL_ATTACHMENT, 0);
	CHECK_IMAGES(1, 256);
	glDeleteFramebuffers(1, &kept);
	CHECK_IMAGES(0, 0);
}

TEST(another_contexts_bindings, EVERY_API, ALL, .names = "reuse")
{
	struct context *first = current, *second;
	GLuint texture = texture_create(8), image = texture_on(GL_TEXTURE_3D);

	glTexStorage3D(GL_TEXTURE_3D, 1, GL_R32UI, 2, 2, 2);
	glBindImageTexture(1, image, 0, GL_TRUE, 0, GL_READ_ONLY, GL_R32UI);
	glBindTexture(GL_TEXTURE_3D, 0);
	second = context_create_shared();
	texture_delete(image);
	texture_delete(texture);
	CHECK_EQ(texture_create(4), texture);
	CHECK_HELD(2, 3, 256 + 32 + 64);

	/* This goes to the deleted texture, not to the new one of its name. */
	context_use(first);
	level_define(GL_TEXTURE_2D, 0, 16);
	CHECK_HELD(2, 3, 1024 + 32 + 64);
	glBindTexture(GL_TEXTURE_2D, texture);
	CHECK_HELD(2, 2, 32 + 64);
	context_use(second);
	context_destroy(first);
	CHECK_HELD(2, 1, 64);
}

TEST(the_attribute_stack_restores_a_binding_and_holds_nothing, COMPAT, ALL)
{
	struct context *first = current;
	GLuint restored = texture_create(8), saved;

	glPushAttrib(GL_TEXTURE_BIT);
	saved = texture_create(4);
	glPushAttrib(GL_TEXTURE_BIT);
	texture_delete(saved);
	CHECK_IMAGES(1, 256);
	glPopAttrib();
	glPopAttrib();
	context_create_shared();
	texture_delete(restored);
	CHECK_HELD(2, 1, 256);
	context_use(first);
	glBindTextures(0, 1, NULL);
	CHECK_HELD(2, 0, 0);
}

TEST(views_share_one_store, DESKTOP, ALL)
{
	GLuint original = texture_on(GL_TEXTURE_2D), views[2];

	glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 8, 8);
	glGenTextures(2, views);
	glTextureView(views[0], GL_TEXTURE_2D, original, GL_R32UI, 1, 1, 0, 1);
	glTextureView(views[1], GL_TEXTURE_2D_ARRAY, views[0], GL_RG16, 0, 1, 0,
		      1);
	CHECK_EQ(gemgl_texture_handle(views[1]),
		 gemgl_texture_handle(original));
	texture_delete(original);
	texture_delete(views[0]);
	CHECK_IMAGES(1, 256 + 64);
	texture_delete(views[1]);
	CHECK_IMAGES(0, 0);
}

static void take_image(const char *command, GLenum target, EGLImage image)
{
	((void (*)(GLenum, EGLImage))eglGetProcAddress(command))(target, image);
}

TEST(an_egl_image_and_its_siblings_share_one_store, EVERY_API, ALL)
{
	GLuint source = texture_create(8), sibling, renderbuffer;
	struct context *first = current;
	EGLImage image;

	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
	image = eglCreateImage(display, current->egl, EGL_GL_TEXTURE_2D,
			       (EGLClientBuffer)(uintptr_t)source, NULL);
	CHECK(image);
	texture_delete(source);
	CHECK_IMAGES(1, 256);

	context_create(current->flags, NULL);
	context_destroy(first);
	sibling = texture_on(GL_TEXTURE_2D);
	take_image("glEGLImageTargetTexture2DOES", GL_TEXTURE_2D, image);
	renderbuffer = renderbuffer_create(4);
	take_image("glEGLImageTargetRenderbufferStorageOES", GL_RENDERBUFFER,
		   image);
	CHECK(eglDestroyImage(display, image));
	CHECK_IMAGES(1, 256);
	CHECK_EQ(gemgl_texture_handle(sibling),
		 gemgl_renderbuffer_handle(renderbuffer));

	/* New storage leaves the old to the others. */
	level_define(GL_TEXTURE_2D, 0, 2);
	CHECK_IMAGES(2, 256 + 16);
	glDeleteRenderbuffers(1, &renderbuffer);
	CHECK_IMAGES(1, 16);
}
