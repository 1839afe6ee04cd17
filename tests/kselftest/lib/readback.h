/* SPDX-License-Identifier: MIT */
/* CRCs, captures and the fences of commits, by the conventions of helpers.h. */
#ifndef GEMGL_KSELFTEST_READBACK_H
#define GEMGL_KSELFTEST_READBACK_H

#include "stage.h"

#define TIME_LIMIT "/sys/module/gemgl/parameters/compose_ms"

/* These three are of the first output. */
int capture(int fd, void *pixels, size_t size);
int open_crcs_of(const char *device);
int open_crcs(void);
uint32_t read_crc(int crcs, uint32_t *frame);
/* Of the first frame that begins from now on. */
uint32_t next_crc(int fd, int crcs);
/* Of a screen that shows just @image, which is XRGB8888 without padding. */
uint32_t crc_of(const struct image *image);

void add_property(drmModeAtomicReq *request, int fd, uint32_t object,
		  const char *name, uint64_t value);
/* Frees @request. Tries again while an earlier commit is under way. */
int commit_request(int fd, drmModeAtomicReq *request, uint32_t flags);

struct out_fences {
	int crtc, writeback;
};

/* Writes back into @fb. The primary plane gets @in_fence, unless that is -1. */
int commit_with_fences(const struct stage *stage, uint32_t fb, int in_fence,
		       uint32_t flags, struct out_fences *fences);
/* Waits up to a minute. 1 is signalled, 0 is pending, and less is an error. */
int fence_status(int sync_file);

/* A fence in a client of its own, which signals it by closing. */
struct gate {
	int client, sync_file;
};

/* 0 is the longest time limit. */
struct gate make_gate(uint32_t timeout_ms);
/* Sends the process a signal that restarts no call, so often. 0 stops that. */
void interrupt_every(int ms);
/* How many references keep the module loaded. */
uint64_t module_users(void);

#endif
