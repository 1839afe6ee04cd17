/* SPDX-License-Identifier: MIT */
/* Finds uses of bytes that the CPU changed and the GPU need not see yet. */
#ifndef GEMGL_CHECK_SYNC_UNFLUSHED_H
#define GEMGL_CHECK_SYNC_UNFLUSHED_H

#include "check/sync/shadow.h"

/* Does a write through a map with these GL_MAP_* bits need a flush or a barrier? */
bool map_needs_flushing(uint32_t access);

/* For an access that reads a buffer. */
void unflushed_check(const struct access *access);

/* The range counts from the start of the buffer. */
void unflushed_note_flush(struct journal *journal, uint64_t start,
			  uint64_t length, bool refused);
/* After GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT. */
void unflushed_note_barrier(void);
/* Keeps the ranges that an ending map leaves unflushed. */
void unflushed_note_unmap(struct shadow *shadow);
/* Those ranges, as far as they lie in this one, have new contents. */
void unflushed_note_write(struct journal *journal, uint64_t start,
			  uint64_t end);

#endif
