/* SPDX-License-Identifier: MIT */
/* The sending side of observer.h. */
#ifndef GEMGL_GL_CORE_OBSERVE_H
#define GEMGL_GL_CORE_OBSERVE_H

#include "gl/core/state.h"
#include "gl/observer.h"

/* NULL unless the program is being checked. Set by observer_load(). */
extern const struct observer *observer __attribute__((visibility("hidden")));

struct observed observed_buffer(const struct group *group,
				const struct buffer *buffer);
struct observed observed_name(const struct group *group, GLuint name);

/* These do nothing without an observer. @error is that of the device. */
COLD void observe_failure(const struct observed *object, uint64_t size,
			  int error);
void observe_frame(uint64_t surface);

/* These need one. */
COLD void observe_object(const struct group *group, enum observed_event event,
			 const struct buffer *buffer);
COLD void observe_name(const struct group *group, enum observed_event event,
		       GLuint name);
COLD bool observe_may_allocate(const struct group *group,
			       const struct buffer *buffer, uint64_t size);
COLD bool observe_may_map(const struct group *group,
			  const struct buffer *buffer, uint64_t length);
/* May replace the pointer of the buffer's new mapping. */
COLD void observe_map(const struct group *group, struct buffer *buffer);
COLD void observe_unmap(const struct group *group, const struct buffer *buffer,
			const char *command);

static inline void observe(const struct group *group, enum observed_event event,
			   const struct buffer *buffer)
{
	if (unlikely(observer))
		observe_object(group, event, buffer);
}

#endif
