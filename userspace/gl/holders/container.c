// SPDX-License-Identifier: MIT
#include "gl/holders/container.h"

#include <stdlib.h>

#include "gl/core/error.h"

void containers_add(struct context *ctx, struct table *table, size_t size,
		    GLsizei n, const GLuint *names,
		    void (*take_back)(GLsizei n, const GLuint *names))
{
	for (GLsizei i = 0; names && i < n; i++) {
		GLuint *record = calloc(1, size);

		if (!record || !table_insert(table, names[i], record)) {
			free(record);
			take_back(n - i, names + i);
			error_no_memory(ctx);
			return;
		}
		*record = names[i];
	}
}
