/* SPDX-License-Identifier: MIT */
/*
 * What one draw, dispatch or transfer reads and writes: the argument of the
 * observer's operation() event.
 *
 * Every form of those commands comes down to two lists, one of buffer ranges and
 * one of image regions. A draw adds how its vertices are fetched, and a pixel
 * transfer how its pixels lie in memory. Nothing is judged here: a range is what
 * the command asks for, and may lie outside its buffer.
 *
 * All pointers are valid only during the event. The members that are said to be
 * enums of GL hold GL's own values.
 */
#ifndef GEMGL_GL_OPERATION_H
#define GEMGL_GL_OPERATION_H

#include "gl/observer.h"

enum access_flags {
	ACCESS_READ = 1 << 0,
	ACCESS_WRITE = 1 << 1,
	/* The old contents are given up, before any write. */
	ACCESS_DISCARD = 1 << 2,
	/*
	 * GL does not tell whether the reads and writes happen. For example, it
	 * does not say that a storage block is declared writeonly.
	 */
	ACCESS_UNSURE = 1 << 3,
	ACCESS_ATOMIC = 1 << 4, /* Only in source_flags: every use is atomic. */
};

/* The way in which a command reaches a buffer or an image. */
enum access_route {
	ROUTE_ATTRIBUTE,
	ROUTE_INDICES,
	ROUTE_INDIRECT, /* The commands of an indirect draw or dispatch. */
	ROUTE_DRAW_COUNT, /* Their number, in GL_PARAMETER_BUFFER. */
	ROUTE_UNIFORM_BLOCK,
	ROUTE_STORAGE_BLOCK,
	ROUTE_ATOMIC_COUNTERS,
	ROUTE_FEEDBACK,
	ROUTE_SAMPLER, /* A buffer is reached through a buffer texture. */
	ROUTE_IMAGE_UNIT, /* The same. */
	ROUTE_ATTACHMENT,
	ROUTE_PIXELS, /* The memory side of a pixel transfer. */
	ROUTE_QUERY_RESULT,
	ROUTE_DIRECT, /* The command itself names the object or its target. */
	ROUTE_COUNT,
};

/* How an attribute lies in its buffer. */
struct vertex_format {
	uint32_t type; /* An enum of GL. */
	uint32_t components;
	uint32_t bytes; /* Of one element, with no padding. */
	/* From one element to the next; 0 repeats the first. */
	uint32_t stride;
	uint32_t divisor; /* 0 if it advances with each vertex. */
};

/* A range of a buffer, or of the program's own memory. */
struct buffer_access {
	enum access_route route;
	unsigned int flags; /* Of enum access_flags. */
	/*
	 * The attribute's location, the binding's index or the unit. It is -1
	 * where there is none, as for a fixed-function array.
	 */
	int slot;
	/* What the shader calls it, or "GL_COLOR_ARRAY" and so on, or NULL. */
	const char *name;
	/* A shader has it, whose source may skip it or overwrite it first. */
	bool may_go_unread;
	bool has_array; /* A block has one, so the shader may pick a part. */
	/* Which of @flags that source bears out, or 0 if it does not tell. */
	unsigned int source_flags;

	/*
	 * With no buffer, its `object` is NULL. @offset is then an address on
	 * the routes that can use the program's memory, and may be a bad one.
	 */
	struct observed buffer;
	/* The whole store, if there is one and it is read, or a shader has it. */
	const void *contents;
	uint64_t offset;
	/*
	 * For an attribute this is 0, since @offset is that of element 0 and the
	 * draw picks the elements. For indices it spans those of every batch.
	 * For a block it is what was bound.
	 */
	uint64_t size;
	/*
	 * The least that a block needs. A uniform block's includes its padding. A
	 * storage block's ends with its last member, and counts an array of no
	 * fixed size as empty.
	 */
	uint64_t required_size;
	/* An attribute's. Indirect commands have its @bytes and @stride. */
	struct vertex_format format;

	/* The buffer's map, if @length is not 0. @access has GL_MAP_* bits. */
	struct {
		uint64_t offset, length;
		uint32_t access;
	} map;
};

enum image_aspects {
	ASPECT_COLOR = 1 << 0,
	ASPECT_DEPTH = 1 << 1,
	ASPECT_STENCIL = 1 << 2,
	ASPECTS_ALL = ASPECT_COLOR | ASPECT_DEPTH | ASPECT_STENCIL,
};

/*
 * In texels. Slices, the faces of a cube and the layers of an array all count
 * along z, except that the layers of a 1D array count along y.
 */
struct box {
	int32_t x, y, z;
	int32_t width, height, depth;
};

/* A region of a texture, a renderbuffer or a surface. */
struct image_access {
	enum access_route route;
	/*
	 * An attachment has ACCESS_READ if blending or a test uses it. The flags
	 * are 0 for an image that is in place and left alone: an attachment
	 * that is masked, or a texture that lacks a level which its filter needs.
	 */
	unsigned int flags;
	/*
	 * The unit; or, as an enum of GL, the attachment point or the buffer of
	 * a surface; or -1.
	 */
	int slot;
	const char *name; /* What the shader calls it, or NULL. */
	bool reads_own_texel; /* A sampler's reads are at gl_FragCoord. */
	/* These two are as for a buffer. */
	bool may_go_unread;
	unsigned int source_flags;

	struct observed image;
	uint32_t target; /* An enum of GL; 0 for a surface. */
	uint32_t format; /* The internal one, an enum of GL; 0 for a surface. */
	unsigned int aspects; /* ASPECTS_ALL stands for those that it has. */
	uint32_t level, level_count;
	/*
	 * The size of the first of those levels, and the part that is reached,
	 * which may stick out. A draw is taken to reach all that the scissor
	 * test lets through. The other levels are reached whole. A surface's
	 * size is not known here, and is given as INT32_MAX by INT32_MAX.
	 */
	struct box extent, box;
	/* Where a view's level 0 and layer 0 are in the store that it shares. */
	uint32_t view_level, view_layer;
	bool is_exported; /* Others may write to it, through an EGLImage. */
};

/* A plain draw has one of these, and a multi-draw has several. */
struct batch {
	uint32_t mode; /* An enum of GL. */
	uint32_t count; /* Of vertices or indices. */
	uint32_t first; /* The first vertex, if there are no indices. */
	uint64_t index_offset; /* In the index buffer, or an address. */
	int32_t base_vertex;
	uint32_t instance_count, base_instance;
};

/* Which elements of its attributes a draw fetches. */
struct draw {
	/* Those of an indirect draw are the ones that lie within its buffer. */
	const struct batch *batches;
	size_t batch_count;

	/* The rest is for a draw with indices. */
	const struct buffer_access *indices; /* One of the operation's. */
	uint32_t index_size;
	bool restarts;
	uint32_t restart_index;
	/* What glDrawRangeElements() promises; else 0 and UINT32_MAX. */
	uint32_t min_index, max_index;
};

/* What the range on ROUTE_PIXELS was worked out from. */
struct pixel_layout {
	uint32_t format, type; /* Enums of GL; both 0 for compressed data. */
	int32_t width, height, depth;
	/* The pack or unpack state. */
	int32_t alignment, row_length, image_height;
	int32_t skip_pixels, skip_rows, skip_images;
};

enum operation_type {
	OPERATION_DRAW,
	OPERATION_DISPATCH,
	OPERATION_CLEAR,
	OPERATION_ALLOCATE, /* New storage, with no data. */
	OPERATION_UPLOAD,
	OPERATION_READ_BACK,
	/* Blits and the making of mipmaps too. Each source precedes its target. */
	OPERATION_COPY,
	OPERATION_INVALIDATE,
	OPERATION_CALL_LIST,
	OPERATION_TEXTURE_BARRIER, /* Its lists are empty. */
	OPERATION_PRESENT, /* A swap is about to show the back buffer. */
	OPERATION_SWAP, /* One has given up the contents of these buffers. */
};

/* What the lists of an operation leave out. */
enum omissions {
	/* Images of a kind that GEMGL_OBJECTS does not name. */
	OMITS_IMAGES = 1 << 0,
	/*
	 * What a program reads that GL will not list: an ARB program, one whose
	 * last link failed, or one that may have handles of images.
	 */
	OMITS_PROGRAM = 1 << 1,
	/* Vertices that glArrayElement() picks, or that feedback has counted. */
	OMITS_VERTICES = 1 << 2,
	/* The commands in a display list. */
	OMITS_LIST = 1 << 3,
	/* Anything, since memory ran out. */
	OMITS_ANYTHING = 1 << 4,
};

struct operation {
	enum operation_type type;
	const char *command;
	const void *context, *group; /* As in struct observed. */
	bool es; /* The context is one of OpenGL ES. */
	bool robust; /* It has robust buffer access. */
	/* A display list only records it, and reads its vertices or pixels. */
	bool compiled;
	unsigned int omissions;

	/* Only attributes that are enabled and that the program uses are here. */
	const struct buffer_access *buffers;
	size_t buffer_count;
	const struct image_access *images;
	size_t image_count;

	const struct draw *draw; /* NULL unless it draws from arrays. */
	const struct pixel_layout *pixels; /* NULL unless it moves an image. */
	/* The framebuffer that it writes to. Its name is 0 for a surface's. */
	struct observed framebuffer;
	/* A draw's first one. Wide points and pixel rectangles can leave it. */
	struct box viewport;
	bool opaque_hides; /* Its blending reads nothing where alpha is 1. */
	bool several_viewports; /* Others may apply, with their scissor boxes. */
	/* What a copy adds to x and y, if it neither scales nor mirrors. */
	struct {
		bool is_exact;
		int64_t x, y;
	} shift;
	uint32_t work_groups[3]; /* Of a dispatch. */
};

#endif
