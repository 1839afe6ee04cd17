/* SPDX-License-Identifier: MIT */
/*
 * The objects of the GL layer.
 *
 * A share group's lock guards the group, its buffers, stores and records, and
 * what its contexts hold. A context's own thread may read that context's
 * bindings without it, since no other thread changes them.
 */
#ifndef GEMGL_GL_CORE_STATE_H
#define GEMGL_GL_CORE_STATE_H

#include "device/device.h"
#include "gl/core/record.h"
#include "gl/core/targets.h"
#include "renderer/vertex_slots.h"
#include "util/list.h"
#include "util/lock.h"
#include "util/name_pool.h"
#include "util/slab.h"
#include "util/table.h"

/* One GEM handle. */
struct store {
	struct device_memory memory;
	/* Its buffer, each use, and each active transform feedback. */
	unsigned int refs;
	bool renderer_access; /* device_begin_access() was called for Mesa. */
	bool lingering; /* Only unfinished rendering keeps it. */
	/* Bytes from here on are stale, and must be cleared before a read. */
	uint64_t initialized;
	struct use *uses;
	struct list link; /* In the group's @uncleared or @shared_stores. */
};

struct mapping {
	void *pointer; /* NULL while the buffer is not mapped. */
	GLintptr offset;
	GLsizeiptr length;
	GLbitfield access;
	uint8_t *stage; /* See gl/core/stage.h. Otherwise NULL. */
};

struct buffer {
	/* Its name, and each binding or attachment: see buffer_assign(). */
	unsigned int refs;
	GLuint name;
	GLuint twin; /* 0 until the renderer needs the buffer. */
	GLenum usage;
	GLbitfield storage_flags;
	bool immutable;
	bool deleted;
	bool mirrored; /* Writes and maps go through the twin. */
	GLsizeiptr size;
	struct store *store; /* NULL while the size is 0. */
	struct mapping map;
	union {
		char *label;
		struct buffer *next_dead; /* In the group's @dead_twins. */
	};
};

/* What some display list of a share group is known to do. */
struct list_habits {
	atomic_bool open_begin; /* It has a glBegin and no glEnd. */
	atomic_bool change_holders; /* It binds a texture or feedback. */
	atomic_bool switch_debug_output; /* Known only to debug_switches.c. */
	atomic_bool have_steps; /* It uses a followed object. */
};

struct group {
	struct lock lock;
	/*
	 * Counts changes that every context must look into before it draws.
	 * It is read without the lock, as are the flags that come next.
	 */
	atomic_uint changes;
	atomic_bool has_buffer_textures;
	struct list_habits lists;
	/* Counts the changes that put other memory behind a Mesa binding. */
	unsigned int moves;
	/* Counts the commands that may have changed a followed object. */
	uint64_t object_changes;

	struct table names; /* To a buffer, or to NULL if only generated. */
	GLuint last_name;
	struct name_pool deleted_names; /* Empty unless names are reused. */
	uint64_t buffer_count;
	struct table early_labels; /* Of names that are only generated. */
	struct table twins; /* From a twin's name to its buffer. */
	struct buffer *dead_twins; /* To delete once a context is current. */

	struct device_pool *pool;
	struct list uncleared; /* Stores with a twin and with stale bytes. */
	struct list shared_stores; /* Exported or imported, with a twin. */
	struct slab buffer_records, store_records;

	struct object_scope scope;
	struct table default_textures; /* Holds texture 0 of each target. */
	/* No context has bound a texture to a unit from here on. */
	GLuint unit_reach;
	uint32_t texture_targets; /* A bit for each that has been bound. */

	struct list contexts;
	bool was_shared; /* It has had more than one of them. */
	/* In the list of all groups, under that list's lock. */
	struct list link;
};

/* This and struct feedback extend the record, which is their first member. */
struct vertex_array {
	struct object object;
	bool element_stale; /* Mesa has not been told of @element. */
	uint32_t occupied; /* A bit for each slot that holds a buffer. */
	/* A bit for each array_layout in the record's details that is up to date. */
	uint32_t known_layouts;
	struct buffer *element;
	struct buffer *slots[SLOT_COUNT];
};

#define FEEDBACK_BINDINGS 4

struct feedback {
	struct object object;
	bool active;
	/* Bindings whose buffer was deleted; Mesa keeps them while active. */
	uint32_t detached;
	struct buffer *buffers[FEEDBACK_BINDINGS];
	/* Mesa writes to the stores that it found when feedback began. */
	struct store *stores[FEEDBACK_BINDINGS];
};

/* An array of bindings, most of them empty. */
struct binding_count {
	GLuint count;
	GLuint reach; /* None from here on was ever used. */
};

#define DEFERRABLE_BINDINGS 64

struct indexed_bindings {
	struct binding_count size;
	struct buffer **buffers;
	GLintptr misaligned; /* The bits that an offset must not have. */
	uint64_t deferred; /* A bit for each range that Mesa has yet to get. */
	struct {
		GLintptr offset;
		GLsizeiptr size; /* 0 for the whole buffer. */
	} ranges[DEFERRABLE_BINDINGS];
};

/* The display list that a context is compiling. */
struct open_list {
	bool begin_unmatched; /* It has a glBegin and no glEnd so far. */
	/* These are kept only while objects are followed. */
	GLenum mode; /* 0 if there is none. */
	GLuint name;
	struct steps *steps;
};

/* The followed command that is in progress: see gl/objects/follow.h. */
struct followed_command {
	const char *command;
	GLenum earlier_error;
	bool succeeded; /* It raised no error. */
};

/* What the program has set: see gl/debug_switches.h. */
struct debug_switches {
	bool taken; /* Otherwise Mesa has them, and the rest is unused. */
	bool output;
	unsigned int group; /* How many debug groups are open. */
	uint64_t filtered; /* A bit for each group that filters errors out. */
};

struct debug_output {
	GLDEBUGPROC callback;
	const void *user_param;
	bool postponed; /* The callback must wait, though the lock is free. */
	bool muted; /* Mesa is answering us, not the program. */
	const char *replacement; /* The text for the error being provoked. */
	GLuint refused_name; /* What MESA_NO_SUCH_BUFFER stands for. */
	struct message *deferred; /* For the callback, once the lock is free. */
	struct message *log;
	GLuint error_id; /* Mesa gives all its errors the same. */
	unsigned int errors; /* How many messages of errors were not muted. */
	struct debug_switches switches;
};

struct context {
	struct group *group;
	const char *command; /* Set while it holds the group's lock. */
	/* A glBegin may be open. Only Mesa can tell: see context_inside_begin(). */
	bool maybe_inside_begin;
	bool es, es1, core, no_error, initialized;
	bool robust; /* Known only while operations are described. */
	GLenum error; /* Older than any that Mesa holds. */

	uint32_t valid_targets;
	/* NEED_* bits, and a bit for each target that Mesa does not match. */
	uint32_t stale;
	unsigned int seen_changes, seen_moves;
	GLuint written_twin; /* The last one written since a draw, or 0. */

	struct buffer *bound[TARGET_COUNT];
	struct indexed_bindings indexed[TARGET_FEEDBACK];
	/* How many vertex arrays have @element_stale set; nearly always none. */
	unsigned int stale_elements;
	struct vertex_array *vertex_array, default_vertex_array;
	struct feedback *feedback, default_feedback;
	struct object_scope scope;
	/* Texture units and the like: see gl/objects/bindings.h. */
	struct table bindings;
	GLuint texture_unit_count, image_unit_count;
	struct client_attribs *client_attribs; /* The top of the stack. */

	struct list uses;
	uint64_t lingering_cost; /* What a finish here would free, roughly. */
	bool shaders_write; /* One of the uses is a writable one. */
	bool accesses_shared;

	struct debug_output debug;
	struct open_list list;
	struct followed_command follow;
	struct known_formats *formats; /* See gl/images/format.h. */
	struct description *description; /* NULL unless settings.describes. */
	struct limits *limits; /* See gl/limits/minimums.h. */
	struct renaming *renaming; /* NULL unless names are reused. */
	struct strings *strings;
	struct list link; /* In the group's @contexts. */
};

/* The caller holds the group's lock. */
static inline void group_note_change(struct group *group)
{
	atomic_store_explicit(
		&group->changes,
		atomic_load_explicit(&group->changes, memory_order_relaxed) + 1,
		memory_order_relaxed);
}

/*
 * Other memory is now behind one of Mesa's bindings. Mesa notices that only in
 * the context that did it, so the others must reload theirs.
 */
static inline void context_note_move(struct context *ctx)
{
	if (ctx->seen_moves == ctx->group->moves++)
		ctx->seen_moves++;
	group_note_change(ctx->group);
}

#endif
