/* SPDX-License-Identifier: MIT */
/*
 * An alias is a second mapping of a store's pages, with nothing accessible just
 * before or after it. Sizes are whole pages.
 */
#ifndef GEMGL_CHECK_MAPS_ALIAS_H
#define GEMGL_CHECK_MAPS_ALIAS_H

#include <stdbool.h>
#include <stddef.h>

/* The program will use @length bytes from @offset. NULL on failure. */
unsigned char *alias_open(const void *object, void *store, size_t size,
			  size_t offset, size_t length);
/*
 * Makes it inaccessible, and keeps its addresses from other use. With a @store,
 * the object's next alias of that store will be quicker to open.
 */
bool alias_close(unsigned char *alias, size_t size, const void *object,
		 void *store);
void alias_release(unsigned char *alias, size_t size);

/* The object no longer has the store that it had. */
void alias_store_changed(const void *object);
/*
 * For a forked child: first each alias that is open, then the second, which
 * points those at the child's own stores and drops the rest.
 */
void alias_inherit(unsigned char *alias, size_t size, void *store);
void alias_forget(void);

/* Smaller ranges are cheap enough to map anew each time. */
#define ALIAS_LARGE (64 << 10)

#endif
