// SPDX-License-Identifier: MIT
#include "gl/holders/container.h"

#include "gl/core/error.h"
#include "gl/objects/naming.h"

void containers_add(struct context *ctx, enum kind kind, GLsizei n,
		    const GLuint *names,
		    void (*take_back)(GLsizei n, const GLuint *names))
{
	for (GLsizei i = 0; names && i < n; i++) {
		if (!object_generated(ctx, kind, names[i])) {
			take_back(n - i, names + i);
			error_no_memory(ctx);
			return;
		}
	}
}
