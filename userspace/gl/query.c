// SPDX-License-Identifier: MIT
#include "gl/query.h"

#include <pthread.h>

#include "gl/buffers/bind.h"
#include "gl/core/debug.h"
#include "gl/core/settings.h"
#include "gl/holders/vertex_array.h"
#include "gl/strings.h"

uint32_t query_pnames[QUERY_PNAME_LIMIT / 32];

/* Beside the bindings of the targets and of the fixed-function arrays. */
static const GLenum other_pnames[] = {
	GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING,
	GL_VERTEX_BINDING_BUFFER,
	GL_TEXTURE_BUFFER_DATA_STORE_BINDING,
	GL_NUM_EXTENSIONS,
	GL_DEBUG_LOGGED_MESSAGES,
	GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH,
	GL_GPU_MEMORY_INFO_DEDICATED_VIDMEM_NVX,
	GL_GPU_MEMORY_INFO_TOTAL_AVAILABLE_MEMORY_NVX,
	GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX,
	GL_GPU_MEMORY_INFO_EVICTION_COUNT_NVX,
	GL_GPU_MEMORY_INFO_EVICTED_MEMORY_NVX,
	GL_VBO_FREE_MEMORY_ATI,
	GL_TEXTURE_FREE_MEMORY_ATI,
	GL_RENDERBUFFER_FREE_MEMORY_ATI,
};

static void claim(GLenum pname)
{
	query_pnames[pname / 32] |= BIT(pname % 32);
}

static void claim_all(void)
{
	for (enum target target = 0; target < TARGET_COUNT; target++)
		claim(targets[target].binding_query);
	for (enum vertex_slot slot = SLOT_TEXCOORD; slot < SLOT_COUNT; slot++)
		claim(slot_binding_query(slot));
	for (size_t i = 0; i < ARRAY_SIZE(other_pnames); i++)
		claim(other_pnames[i]);
	if (settings.tells_errors)
		claim(GL_DEBUG_OUTPUT);
}

void query_init(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, claim_all);
}

static GLint kibibytes(uint64_t bytes)
{
	return (GLint)MIN(bytes / 1024, INT32_MAX);
}

/* NVX_gpu_memory_info and ATI_meminfo. There is one pool, and no eviction. */
static int query_memory(GLenum pname, GLint values[QUERY_MAX_VALUES])
{
	struct device_counters counters;

	switch (pname) {
	case GL_GPU_MEMORY_INFO_DEDICATED_VIDMEM_NVX:
	case GL_GPU_MEMORY_INFO_TOTAL_AVAILABLE_MEMORY_NVX:
		device_query(&counters);
		values[0] = kibibytes(counters.limit);
		return 1;
	case GL_GPU_MEMORY_INFO_CURRENT_AVAILABLE_VIDMEM_NVX:
		device_query(&counters);
		values[0] = kibibytes(counters.available);
		return 1;
	case GL_GPU_MEMORY_INFO_EVICTION_COUNT_NVX:
	case GL_GPU_MEMORY_INFO_EVICTED_MEMORY_NVX:
		values[0] = 0;
		return 1;
	case GL_VBO_FREE_MEMORY_ATI:
	case GL_TEXTURE_FREE_MEMORY_ATI:
	case GL_RENDERBUFFER_FREE_MEMORY_ATI:
		device_query(&counters);
		values[0] = kibibytes(counters.available);
		values[1] =
			kibibytes(MIN(counters.available, counters.largest));
		values[2] = 0;
		values[3] = 0;
		return 4;
	default:
		return 0;
	}
}

static GLint correct_state(struct context *ctx, GLenum pname, GLint value)
{
	for (enum target target = 0; target < TARGET_COUNT; target++)
		if (targets[target].binding_query == pname)
			return (GLint)buffer_name(*binding_of(ctx, target));

	switch (pname) {
	case GL_NUM_EXTENSIONS:
		return strings_extension_count(ctx);
	case GL_DEBUG_OUTPUT:
		return value && ctx->debug.switches.output;
	case GL_DEBUG_LOGGED_MESSAGES:
		return debug_logged_count(ctx);
	case GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH:
		return debug_next_length(ctx);
	default:
		return query_twin_to_name(ctx, value);
	}
}

int query_state(struct context *ctx, GLenum pname,
		GLint values[QUERY_MAX_VALUES])
{
	int count = ctx->es ? 0 : query_memory(pname, values);

	if (count)
		return count;
	error_collect(ctx);
	values[0] = mesa_integer(pname);
	if (!error_collect(ctx))
		return 0;
	values[0] = correct_state(ctx, pname, values[0]);
	return 1;
}

GLint query_twin_to_name(struct context *ctx, GLint twin)
{
	return (GLint)buffer_name(buffer_of_twin(ctx, twin));
}

GLint query_feedback(struct context *ctx, const struct feedback *feedback,
		     GLuint index)
{
	if (!feedback || index >= FEEDBACK_BINDINGS ||
	    (feedback->detached & BIT(index)))
		return 0;
	return (GLint)buffer_name(feedback->buffers[index]);
}

GLint query_indexed(struct context *ctx, GLenum pname, GLuint index, GLint twin)
{
	return pname == GL_TRANSFORM_FEEDBACK_BUFFER_BINDING ?
		       query_feedback(ctx, ctx->feedback, index) :
		       query_twin_to_name(ctx, twin);
}

GLint query_element(struct context *ctx, GLuint vertex_array)
{
	const struct vertex_array *array = vertex_array_find(ctx, vertex_array);

	return array ? (GLint)buffer_name(array->element) : 0;
}
