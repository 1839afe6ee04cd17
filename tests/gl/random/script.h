/* SPDX-License-Identifier: MIT */
/*
 * The seeded choices of a run, and its trace. Every choice and every result
 * goes into the trace, one line to a step.
 */
#ifndef RANDOM_SCRIPT_H
#define RANDOM_SCRIPT_H

#include <stdio.h>

#include "model.h"

#define NAMES 8
#define LARGEST_STORE 9000
/* Bindings start at most this far into a store. */
#define LARGEST_OFFSET 64

struct operation {
	void (*run)(void);
	unsigned int weight;
	unsigned int apis;
};

/* Each list ends with an empty row. */
extern const struct operation binding_operations[], store_operations[],
	container_operations[], rendering_operations[];

/* Runs @steps operations, checking the model's counts if this is gemgl. */
void script_run(uint64_t seed, unsigned int api, long steps, bool on_gemgl);

extern FILE *trace;
extern uint64_t random_state;
/* Names stay here after they are deleted, so that stale ones get used. */
extern GLuint names[NAMES];

#define NOTE(...) fprintf(trace, " " __VA_ARGS__)
/* Notes a name by the order of its generation, which both runs share. */
void note_name(const char *what, GLuint name);
void note_bytes(const void *bytes, size_t size);
void name_generated(GLuint name);
/* Calls glGenBuffers or glCreateBuffers until the name is a new one. */
void generate_fresh(PFNGLGENBUFFERSPROC generate, GLuint *name);
/* Notes the GL error and tells if there was none. */
bool succeeded(const char *call);
#define TRY(call) ((call), succeeded(#call))

unsigned int below(unsigned int limit);
bool one_in(unsigned int chances);
long choose(const char *what, const long *values, size_t count);
#define CHOOSE(what, ...)                           \
	choose(what, (const long[]){ __VA_ARGS__ }, \
	       sizeof((const long[]){ __VA_ARGS__ }) / sizeof(long))

/* Mostly valid, sometimes not. */
GLuint any_name(void);
GLenum any_target(void);
GLuint any_index(void);
GLintptr any_offset(void);
void any_range(const struct object *object, GLintptr *offset,
	       GLsizeiptr *length);
/* LARGEST_STORE bytes. */
const uint8_t *any_bytes(void);

bool bind_buffer(GLenum target, GLuint name);
bool bind_base(GLenum target, GLuint index, GLuint name);
/* Objects that rendering needs, for the share group and for each context. */
void prepare_group(void);
void prepare_context(void);

#endif
