// SPDX-License-Identifier: MIT
#include "gl/core/observe.h"

#include <errno.h>

#include "gl/core/stage.h"

const struct observer *observer;

struct observed observed_buffer(const struct group *group,
				const struct buffer *buffer)
{
	const struct store *store = buffer->store;

	return (struct observed){
		.kind = KIND_BUFFER,
		.name = buffer->name,
		.scope = group,
		.group = group,
		.object = buffer,
		.size = buffer->size,
		.store = store ? store->memory.shared : NULL,
		.label = buffer->label,
	};
}

struct observed observed_name(const struct group *group, GLuint name)
{
	return (struct observed){
		.kind = KIND_BUFFER,
		.name = name,
		.scope = group,
		.group = group,
	};
}

void observe_object(const struct group *group, enum observed_event event,
		    const struct buffer *buffer)
{
	struct observed observed = observed_buffer(group, buffer);
	struct shape shape = { .is_immutable = buffer->immutable };

	if (buffer->immutable)
		shape.storage_flags = buffer->storage_flags;
	else if (buffer->store)
		shape.usage = buffer->usage;
	observed.shape = &shape;
	observer->object(event, &observed);
}

void observe_name(const struct group *group, enum observed_event event,
		  GLuint name)
{
	struct observed observed = observed_name(group, name);

	observer->object(event, &observed);
}

bool observe_may_allocate(const struct group *group,
			  const struct buffer *buffer, uint64_t size)
{
	struct observed observed = observed_buffer(group, buffer);

	return observer->may_allocate(&observed, size);
}

bool observe_may_map(const struct group *group, const struct buffer *buffer,
		     uint64_t length)
{
	struct observed observed = observed_buffer(group, buffer);

	return observer->may_map(&observed, length);
}

void observe_failure(const struct observed *object, uint64_t size, int error)
{
	if (observer && observer->refused &&
	    (error == -ENOSPC || error == -E2BIG))
		observer->refused(object, size);
}

void observe_frame(uint64_t surface)
{
	if (observer)
		observer->frame(surface);
}

void observe_map(const struct group *group, struct buffer *buffer)
{
	struct observed observed = observed_buffer(group, buffer);
	const struct device_memory *memory = &buffer->store->memory;

	if (memory->packed && !(buffer->map.stage = stage_open(memory)))
		return;
	buffer->map.pointer =
		observer->map(&observed, buffer->map.stage ?: memory->data,
			      buffer->map.offset, buffer->map.length,
			      memory->shared, memory->padded);
}

void observe_unmap(const struct group *group, const struct buffer *buffer,
		   const char *command)
{
	struct observed observed = observed_buffer(group, buffer);

	if (buffer->map.stage)
		stage_write_back(buffer->map.stage, &buffer->store->memory);
	observer->unmap(&observed, buffer->map.pointer, command);
	if (buffer->map.stage)
		stage_close(buffer->map.stage);
}
