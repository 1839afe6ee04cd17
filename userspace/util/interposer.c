// SPDX-License-Identifier: MIT
#include "util/interposer.h"

#include <stdlib.h>
#include <string.h>

static int compare(const void *name, const void *interposer)
{
	return strcmp(name, ((const struct interposer *)interposer)->name);
}

void *interpose(const struct interposer *sorted, size_t count, uint32_t kinds,
		const char *name, void *next)
{
	const struct interposer *found =
		kinds && next ?
			bsearch(name, sorted, count, sizeof(*found), compare) :
			NULL;

	if (!found || !(found->kinds & kinds))
		return next;
	/* EGL and GLX both look commands up. Keep the first: it may be in use. */
	if (!*found->next)
		*found->next = next;
	return found->function;
}
