// SPDX-License-Identifier: MIT
/* Random calls over images, views and framebuffers, against a model. */
#include "seeds.h"

#define SLOTS 6
#define UNITS 3
#define ATTACHMENTS 2

/* The model: a store is alive if the program can still reach it. */
struct image {
	GLuint name;
	bool texture, immutable;
	struct image *viewed; /* The one whose store it has; itself if none. */
	uint64_t bytes;
	int reached_in;
};

static struct model {
	struct image images[STEPS], *named[SLOTS];
	unsigned int image_count;
	struct side {
		struct image *units[UNITS], *renderbuffer;
		struct frame {
			GLuint name;
			struct image *attached[ATTACHMENTS];
		} frames[3], *bound;
	} sides[2];
} model;

static void reach(const struct image *image, int step, uint64_t *handles,
		  uint64_t *bytes)
{
	if (!image || image->viewed->reached_in == step)
		return;
	image->viewed->reached_in = step;
	*handles += !!image->viewed->bytes;
	*bytes += image->viewed->bytes;
}

static void check_model(int step)
{
	uint64_t handles = 0, bytes = 0;

	for (int i = 0; i < SLOTS; i++)
		reach(model.named[i], step, &handles, &bytes);
	for (const struct side *side = model.sides; side < model.sides + 2;
	     side++) {
		reach(side->renderbuffer, step, &handles, &bytes);
		for (int i = 0; i < UNITS; i++)
			reach(side->units[i], step, &handles, &bytes);
		for (size_t i = 0; i < ARRAY_SIZE(side->frames) * ATTACHMENTS;
		     i++)
			reach(side->frames[i / ATTACHMENTS]
				      .attached[i % ATTACHMENTS],
			      step, &handles, &bytes);
	}
	CHECK_ERROR(GL_NO_ERROR);
	CHECK_HELD(2, handles, bytes);
}

static void let_go(struct image **holders, int count, const struct image *image)
{
	for (int i = 0; i < count; i++)
		if (holders[i] == image)
			holders[i] = NULL;
}

static void delete_image(struct side *side, struct image **slot)
{
	struct image *image = *slot;

	if (!image)
		return;
	(image->texture ? glDeleteTextures :
			  glDeleteRenderbuffers)(1, &image->name);
	let_go(side->units, UNITS, image);
	let_go(&side->renderbuffer, 1, image);
	if (side->bound)
		let_go(side->bound->attached, ATTACHMENTS, image);
	*slot = NULL;
}

static void bind_image(struct side *side, unsigned int unit,
		       struct image *image)
{
	if (image && !image->texture) {
		glBindRenderbuffer(GL_RENDERBUFFER, image->name);
		side->renderbuffer = image;
		return;
	}
	glActiveTexture(GL_TEXTURE0 + unit);
	glBindTexture(GL_TEXTURE_2D, image ? image->name : 0);
	side->units[unit] = image;
}

static void make_image(struct side *side, struct image **slot)
{
	const struct image *original = model.named[below(SLOTS)];
	struct image *image = &model.images[model.image_count++];

	*image = (struct image){ .texture = below(3), .viewed = image };
	(image->texture ? glGenTextures : glGenRenderbuffers)(1, &image->name);
	if (image->texture && original && original->immutable &&
	    !(current->flags & ES)) {
		glTextureView(image->name, GL_TEXTURE_2D, original->name,
			      GL_RGBA8, 0, 1, 0, 1);
		image->viewed = original->viewed;
		image->immutable = true;
	}
	delete_image(side, slot);
	*slot = image;
	bind_image(side, below(UNITS), image);
}

/* What is bound may have been deleted by the other context. */
static void give_storage(struct side *side)
{
	unsigned int unit = below(UNITS + 1);
	struct image *image = unit < UNITS ? side->units[unit] :
					     side->renderbuffer;
	GLsizei size = 1 + below(20);

	if (!image || image->immutable)
		return;
	image->bytes = 4 * size * size;
	if (!image->texture) {
		glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, size, size);
		return;
	}
	glActiveTexture(GL_TEXTURE0 + unit);
	image->immutable = below(2);
	if (image->immutable)
		glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, size, size);
	else
		level_define(GL_TEXTURE_2D, 0, size);
}

static void use_framebuffer(struct side *side, struct image *image)
{
	struct frame *frame = &side->frames[below(ARRAY_SIZE(side->frames))];
	unsigned int index = below(ATTACHMENTS);

	if (!below(4)) {
		glDeleteFramebuffers(1, &frame->name);
		*frame = (struct frame){ 0 };
		return;
	}
	if (!frame->name)
		glGenFramebuffers(1, &frame->name);
	glBindFramebuffer(GL_FRAMEBUFFER, frame->name);
	side->bound = frame;
	frame->attached[index] = image;
	if (image && image->texture)
		glFramebufferTexture2D(GL_FRAMEBUFFER,
				       GL_COLOR_ATTACHMENT0 + index,
				       GL_TEXTURE_2D, image->name, 0);
	else
		glFramebufferRenderbuffer(GL_FRAMEBUFFER,
					  GL_COLOR_ATTACHMENT0 + index,
					  GL_RENDERBUFFER,
					  image ? image->name : 0);
}

static void compare_with_model(void)
{
	model = (struct model){ 0 };
	for (int step = 1; step <= (on_kernel ? STEPS / 20 : STEPS); step++) {
		struct image **slot = &model.named[below(SLOTS)];
		struct side *side = &model.sides[here()];

		switch (below(10)) {
		case 0:
			context_use(contexts[below(2)]);
			break;
		case 1:
			delete_image(side, slot);
			break;
		case 2 ... 3:
			make_image(side, slot);
			break;
		case 4:
			bind_image(side, below(UNITS), *slot);
			break;
		case 5 ... 7:
			give_storage(side);
			break;
		default:
			use_framebuffer(side, *slot);
		}
		check_model(step);
	}
}

TEST(a_handle_lasts_as_long_as_its_store, EVERY_API, ALL)
{
	for_each_seed(compare_with_model);
}

TEST(so_it_does_with_names_reused, EVERY_API, ALL, .names = "reuse")
{
	for_each_seed(compare_with_model);
}
