/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM gemgl

#if !defined(GEMGL_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define GEMGL_TRACE_H

#include <linux/tracepoint.h>

#include "gemgl_object.h"

/* clang-format off */
DECLARE_EVENT_CLASS(gemgl_object,
		    TP_PROTO(const struct gemgl_object *object, enum gemgl_kind kind),
		    TP_ARGS(object, kind),
		    TP_STRUCT__entry(__field(u64, client)
				     __field(u64, size)
				     __field(u32, handle)
				     __field(bool, shareable)
				     __field(bool, image)),
		    TP_fast_assign(__entry->client = object->client_id;
				   __entry->size = object->size;
				   __entry->handle = object->handle;
				   __entry->shareable = kind == GEMGL_SHAREABLE;
				   __entry->image = kind == GEMGL_CHARGE;),
		    TP_printk("client=%llu handle=%u size=%llu kind=%s",
			      __entry->client, __entry->handle, __entry->size,
			      __entry->image ? "image" :
			      __entry->shareable ? "shareable" : "private"));
/* clang-format on */

DEFINE_EVENT(gemgl_object, gemgl_object_create,
	     TP_PROTO(const struct gemgl_object *object, enum gemgl_kind kind),
	     TP_ARGS(object, kind));

DEFINE_EVENT(gemgl_object, gemgl_object_release,
	     TP_PROTO(const struct gemgl_object *object, enum gemgl_kind kind),
	     TP_ARGS(object, kind));

#endif /* GEMGL_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE gemgl_trace
#include <trace/define_trace.h>
