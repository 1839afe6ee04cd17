/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_SHARERS_H
#define GEMGL_SHARERS_H

#include <linux/mutex.h>
#include <linux/rbtree.h>

#include "gemgl_client.h"

/* The clients that have handles to one object. */
struct gemgl_sharers {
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

void gemgl_sharers_init(struct gemgl_sharers *sharers,
			enum gemgl_account account, u64 bytes);
int gemgl_sharers_add(struct gemgl_sharers *sharers,
		      struct gemgl_client *client);
void gemgl_sharers_remove(struct gemgl_sharers *sharers,
			  struct gemgl_client *client);
void gemgl_sharers_note_dma_buf(struct gemgl_sharers *sharers);

#endif /* GEMGL_SHARERS_H */
