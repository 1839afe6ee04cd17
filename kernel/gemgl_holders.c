// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Counts an object in the clients that hold it: once in each, however many
 * handles flink and GETFB give it there. Any number of clients may hold one
 * object, so nothing here walks them all.
 */

#include <linux/slab.h>

#include "gemgl_holders.h"

/* One for each handle, so that a cgroup pays for a client's further ones too. */
struct gemgl_hold {
	struct rb_node node;
	struct gemgl_client *client;
};

static struct gemgl_hold *to_gemgl_hold(const struct rb_node *node)
{
	return rb_entry(node, struct gemgl_hold, node);
}

static int gemgl_hold_compare(const void *client, const struct rb_node *node)
{
	const void *other = to_gemgl_hold(node)->client;

	return (client > other) - (client < other);
}

static bool gemgl_hold_less(struct rb_node *a, const struct rb_node *b)
{
	return gemgl_hold_compare(to_gemgl_hold(a)->client, b) < 0;
}

static struct rb_node *gemgl_holders_find(struct gemgl_holders *holders,
					  struct gemgl_client *client)
{
	return rb_find(client, &holders->handles, gemgl_hold_compare);
}

/* The client that alone can reach the object, and does not count it as shared. */
static struct gemgl_client *gemgl_holders_sole(struct gemgl_holders *holders)
{
	if (holders->has_dma_buf || holders->clients != 1)
		return NULL;
	return to_gemgl_hold(holders->handles.rb_node)->client;
}

/* Adds @bytes to what is shared, for @client and for one that is otherwise sole. */
static void gemgl_holders_share_with(struct gemgl_holders *holders,
				     struct gemgl_client *client, s64 bytes)
{
	struct gemgl_client *sole = gemgl_holders_sole(holders);

	if (sole)
		gemgl_client_add_shared(sole, bytes);
	if (holders->has_dma_buf || holders->clients)
		gemgl_client_add_shared(client, bytes);
}

/* Counts a new handle. Fails with -ENOSPC or -ENOMEM. */
int gemgl_holders_add(struct gemgl_holders *holders,
		      struct gemgl_client *client)
{
	struct gemgl_hold *hold = kmalloc(sizeof(*hold), GFP_KERNEL_ACCOUNT);
	bool first;
	int ret;

	if (!hold)
		return -ENOMEM;
	hold->client = client;

	mutex_lock(&holders->lock);
	first = !gemgl_holders_find(holders, client);
	ret = gemgl_client_charge(client, holders->account,
				  first ? holders->bytes : 0);
	if (ret) {
		mutex_unlock(&holders->lock);
		kfree(hold);
		return ret;
	}

	if (first) {
		gemgl_holders_share_with(holders, client, holders->bytes);
		holders->clients++;
	}
	rb_add(&hold->node, &holders->handles, gemgl_hold_less);
	mutex_unlock(&holders->lock);

	return 0;
}

void gemgl_holders_remove(struct gemgl_holders *holders,
			  struct gemgl_client *client)
{
	struct rb_node *node;
	bool last;

	mutex_lock(&holders->lock);
	node = gemgl_holders_find(holders, client);
	rb_erase(node, &holders->handles);
	last = !gemgl_holders_find(holders, client);
	if (last) {
		holders->clients--;
		gemgl_holders_share_with(holders, client, -holders->bytes);
	}
	gemgl_client_uncharge(client, holders->account,
			      last ? holders->bytes : 0);
	mutex_unlock(&holders->lock);

	kfree(to_gemgl_hold(node));
}

/* From now on the object counts as shared, whoever holds it. */
void gemgl_holders_note_dma_buf(struct gemgl_holders *holders)
{
	struct gemgl_client *sole;

	mutex_lock(&holders->lock);
	sole = gemgl_holders_sole(holders);
	if (sole)
		gemgl_client_add_shared(sole, holders->bytes);
	holders->has_dma_buf = true;
	mutex_unlock(&holders->lock);
}

void gemgl_holders_init(struct gemgl_holders *holders,
			enum gemgl_account account, u64 bytes)
{
	*holders = (struct gemgl_holders){ .account = account, .bytes = bytes };
	mutex_init(&holders->lock);
}
