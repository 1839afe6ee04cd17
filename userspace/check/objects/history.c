// SPDX-License-Identifier: MIT
#include "check/objects/history.h"

#include <sys/mman.h>

#include "check/record/ledger.h"

#define SLOTS 65536

static struct deleted_name *slots;

/* Names rise, so a group's last SLOTS names do not displace each other. */
static struct deleted_name *slot_of(uint32_t group, uint32_t name)
{
	return &slots[(hash_word(0, group) + name) % SLOTS];
}

void history_add(uint32_t group, const struct ledger_buffer *buffer)
{
	struct deleted_name *slot;

	if (!slots && !(slots = pages_alloc(SLOTS * sizeof(*slots))))
		return;
	slot = slot_of(group, buffer->name);
	ledger_free(slot->label);
	*slot = (struct deleted_name){
		.size = buffer->size,
		.group = group,
		.name = buffer->name,
		.created = buffer->created,
		.deleted = buffer->deleted,
		.label = ledger_add_text(ledger_text(buffer->label)),
		.generated = buffer->flags & BUFFER_GENERATED,
	};
}

const struct deleted_name *history_find(uint32_t group, uint32_t name)
{
	const struct deleted_name *slot = slots ? slot_of(group, name) : NULL;

	return slot && slot->group == group && slot->name == name ? slot : NULL;
}

void history_forget(void)
{
	if (slots)
		munmap(slots, SLOTS * sizeof(*slots));
	slots = NULL;
}
