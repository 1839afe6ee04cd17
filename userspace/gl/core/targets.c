// SPDX-License-Identifier: MIT
#include "gl/core/targets.h"

#include "util/macros.h"

#define COUNTED(name, count, alignment)                                \
	{                                                              \
		GL_##name##_BUFFER, GL_##name##_BUFFER_BINDING, count, \
			alignment, "GL_" #name "_BUFFER"               \
	}
#define PLAIN(name) COUNTED(name, 0, 0)

const struct target_info targets[TARGET_COUNT] = {
	[TARGET_ARRAY] = PLAIN(ARRAY),
	[TARGET_ELEMENT] = PLAIN(ELEMENT_ARRAY),
	[TARGET_UNIFORM] = COUNTED(UNIFORM, GL_MAX_UNIFORM_BUFFER_BINDINGS,
				   GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT),
	[TARGET_STORAGE] = COUNTED(SHADER_STORAGE,
				   GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS,
				   GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT),
	[TARGET_ATOMIC] = COUNTED(ATOMIC_COUNTER,
				  GL_MAX_ATOMIC_COUNTER_BUFFER_BINDINGS, 0),
	[TARGET_FEEDBACK] = PLAIN(TRANSFORM_FEEDBACK),
	[TARGET_PACK] = PLAIN(PIXEL_PACK),
	[TARGET_UNPACK] = PLAIN(PIXEL_UNPACK),
	[TARGET_COPY_READ] = PLAIN(COPY_READ),
	[TARGET_COPY_WRITE] = PLAIN(COPY_WRITE),
	[TARGET_DRAW_INDIRECT] = PLAIN(DRAW_INDIRECT),
	[TARGET_DISPATCH_INDIRECT] = PLAIN(DISPATCH_INDIRECT),
	[TARGET_PARAMETER] = PLAIN(PARAMETER),
	[TARGET_QUERY] = PLAIN(QUERY),
	[TARGET_TEXTURE] = PLAIN(TEXTURE),
};

NOINLINE enum target target_search(GLenum target)
{
	enum target found = 0;

	while (found < TARGET_COUNT && targets[found].target != target)
		found++;
	return found;
}
