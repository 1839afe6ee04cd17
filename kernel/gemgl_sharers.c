// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Counts an object in the clients that hold it: once in each, however many
 * handles flink and GETFB give it there. Any number of clients may hold one
 * object, so nothing here walks them all.
 */

#include <linux/slab.h>

#include "gemgl_sharers.h"

/* One for each handle, so that a cgroup pays for a client's further ones too. */
struct gemgl_share {
	struct rb_node node;
	struct gemgl_client *client;
};

static struct gemgl_share *to_gemgl_share(const struct rb_node *node)
{
	return rb_entry(node, struct gemgl_share, node);
}

static int gemgl_share_compare(const void *client, const struct rb_node *node)
{
	const void *other = to_gemgl_share(node)->client;

	return (client > other) - (client < other);
}

static bool gemgl_share_less(struct rb_node *a, const struct rb_node *b)
{
	return gemgl_share_compare(to_gemgl_share(a)->client, b) < 0;
}

static struct rb_node *gemgl_sharers_find(struct gemgl_sharers *sharers,
					  struct gemgl_client *client)
{
	return rb_find(client, &sharers->handles, gemgl_share_compare);
}

/* The client that alone can reach the object, and does not count it as shared. */
static struct gemgl_client *gemgl_sharers_sole(struct gemgl_sharers *sharers)
{
	if (sharers->has_dma_buf || sharers->clients != 1)
		return NULL;
	return to_gemgl_share(sharers->handles.rb_node)->client;
}

/* Adds @bytes to what is shared, for @client and for one that is otherwise sole. */
static void gemgl_sharers_share_with(struct gemgl_sharers *sharers,
				     struct gemgl_client *client, s64 bytes)
{
	struct gemgl_client *sole = gemgl_sharers_sole(sharers);

	if (sole)
		gemgl_client_add_shared(sole, bytes);
	if (sharers->has_dma_buf || sharers->clients)
		gemgl_client_add_shared(client, bytes);
}

/* Counts a new handle. Fails with -ENOSPC or -ENOMEM. */
int gemgl_sharers_add(struct gemgl_sharers *sharers,
		      struct gemgl_client *client)
{
	struct gemgl_share *share = kmalloc(sizeof(*share), GFP_KERNEL_ACCOUNT);
	bool first;
	int ret;

	if (!share)
		return -ENOMEM;
	share->client = client;

	mutex_lock(&sharers->lock);
	first = !gemgl_sharers_find(sharers, client);
	ret = gemgl_client_charge(client, sharers->account,
				  first ? sharers->bytes : 0);
	if (ret) {
		mutex_unlock(&sharers->lock);
		kfree(share);
		return ret;
	}

	if (first) {
		gemgl_sharers_share_with(sharers, client, sharers->bytes);
		sharers->clients++;
	}
	rb_add(&share->node, &sharers->handles, gemgl_share_less);
	mutex_unlock(&sharers->lock);

	return 0;
}

void gemgl_sharers_remove(struct gemgl_sharers *sharers,
			  struct gemgl_client *client)
{
	struct rb_node *node;
	bool last;

	mutex_lock(&sharers->lock);
	node = gemgl_sharers_find(sharers, client);
	rb_erase(node, &sharers->handles);
	last = !gemgl_sharers_find(sharers, client);
	if (last) {
		sharers->clients--;
		gemgl_sharers_share_with(sharers, client, -sharers->bytes);
	}
	gemgl_client_uncharge(client, sharers->account,
			      last ? sharers->bytes : 0);
	mutex_unlock(&sharers->lock);

	kfree(to_gemgl_share(node));
}

/* From now on the object counts as shared, whoever holds it. */
void gemgl_sharers_note_dma_buf(struct gemgl_sharers *sharers)
{
	struct gemgl_client *sole;

	mutex_lock(&sharers->lock);
	sole = gemgl_sharers_sole(sharers);
	if (sole)
		gemgl_client_add_shared(sole, sharers->bytes);
	sharers->has_dma_buf = true;
	mutex_unlock(&sharers->lock);
}

void gemgl_sharers_init(struct gemgl_sharers *sharers,
			enum gemgl_account account, u64 bytes)
{
	*sharers = (struct gemgl_sharers){ .account = account, .bytes = bytes };
	mutex_init(&sharers->lock);
}
