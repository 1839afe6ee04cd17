/* SPDX-License-Identifier: MIT */
/* Intrusive circular lists. A link that is in no list points to itself. */
#ifndef GEMGL_UTIL_LIST_H
#define GEMGL_UTIL_LIST_H

#include <stdbool.h>

#include "util/macros.h"

struct list {
	struct list *next, *prev;
};

#define LIST_INIT(head)          \
	{                        \
		&(head), &(head) \
	}

/* The body may remove @item, and no other. */
#define list_for_each_entry(item, head, member)                          \
	for (struct list *link_ = (head)->next, *next_ = link_->next;    \
	     link_ != (head) &&                                          \
	     ((item) = container_of(link_, __typeof__(*(item)), member), \
	     true);                                                      \
	     link_ = next_, next_ = link_->next)

static inline void list_init(struct list *head)
{
	head->next = head;
	head->prev = head;
}

static inline bool list_empty(const struct list *head)
{
	return head->next == head;
}

static inline bool list_is_singular(const struct list *head)
{
	return !list_empty(head) && head->next == head->prev;
}

static inline void list_add(struct list *link, struct list *head)
{
	link->next = head->next;
	link->prev = head;
	head->next->prev = link;
	head->next = link;
}

static inline void list_remove(struct list *link)
{
	link->prev->next = link->next;
	link->next->prev = link->prev;
	list_init(link);
}

#endif
