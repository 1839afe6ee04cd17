/* SPDX-License-Identifier: MIT */
/* The functions of <gemgl.h> on spans, as the library passes them on. */
#ifndef GEMGL_CHECK_SPAN_CALLS_H
#define GEMGL_CHECK_SPAN_CALLS_H

#include <gemgl.h>

uint64_t span_calls_begin(const char *name, unsigned int flags);
int span_calls_judge(uint64_t span, struct gemgl_span_verdict *verdict);
int span_calls_end(uint64_t span);

#endif
