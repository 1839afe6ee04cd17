/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_HOLDERS_H
#define GEMGL_HOLDERS_H

#include <linux/mutex.h>
#include <linux/rbtree.h>

#include "gemgl_client.h"

/* The clients that have handles to one object. */
struct gemgl_holders {
	/* What the object counts as, in each of them. */
	enum gemgl_account account;
	u64 bytes;

	/* Guards the rest. */
	struct mutex lock;
	/* A record for each handle, ordered by client. */
	struct rb_root handles;
	unsigned int clients;
	bool has_dma_buf;
};

void gemgl_holders_init(struct gemgl_holders *holders,
			enum gemgl_account account, u64 bytes);
int gemgl_holders_add(struct gemgl_holders *holders,
		      struct gemgl_client *client);
void gemgl_holders_remove(struct gemgl_holders *holders,
			  struct gemgl_client *client);
void gemgl_holders_note_dma_buf(struct gemgl_holders *holders);

#endif /* GEMGL_HOLDERS_H */
