/* SPDX-License-Identifier: MIT */
/*
 * A function that returns int gives a negative errno on failure, for the test
 * to judge. Any other ends the test, with the cause, when it fails.
 */
#ifndef GEMGL_KSELFTEST_HELPERS_H
#define GEMGL_KSELFTEST_HELPERS_H

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <drm/gemgl_drm.h>

#define KIB(n) ((uint64_t)(n) << 10)
#define MIB(n) ((uint64_t)(n) << 20)
#define PAGE ((uint64_t)getpagesize())
#define WHOLE_PAGES(size) (((size) + PAGE - 1) / PAGE * PAGE)
#define SHAREABLE DRM_GEMGL_CREATE_SHAREABLE
#define OWN_PAGES DRM_GEMGL_CREATE_OWN_PAGES
#define CHARGE DRM_GEMGL_CREATE_CHARGE
#define BAD_POINTER ((void *)8)

#define RENDER_NODE "renderD"
#define PRIMARY_NODE "card"

/* For a step that is not under test, in a helper or in a child process. */
#define MUST(condition) \
	((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition))
_Noreturn void give_up(const char *file, int line, const char *what);
/* If a thread sets this, give_up() calls it first. It need not return. */
extern __thread void (*before_giving_up)(void);

/* Waits up to a minute for something that the kernel does later. */
#define EVENTUALLY(condition)                                        \
	({                                                           \
		double deadline = seconds() + 60;                    \
		bool met;                                            \
		while (!(met = (condition)) && seconds() < deadline) \
			usleep(20000);                               \
		met;                                                 \
	})
double seconds(void);

struct path {
	char text[96];
};

struct path node_path(const char *driver, const char *node);
struct path debugfs_path_of(const char *device, const char *name);
/* Of the first device. */
struct path debugfs_path(const char *name);
int open_node(const char *driver, const char *node);
int open_client(void);
/* Runs modprobe first. */
int open_other_driver(const char *driver);

int unload(void);
/* Loads $GEMGL_MODULE afresh. */
int reload(const char *parameters);

int call(int fd, unsigned long request, void *args);
struct drm_gemgl_query query(int fd);
uint64_t vram_used(void);
int try_create(int fd, uint64_t size, uint32_t flags);
struct drm_gemgl_create create(int fd, uint64_t size, uint32_t flags);
struct drm_mode_create_dumb create_dumb(int fd, uint32_t width, uint32_t height,
					uint32_t bpp);
int gem_close(int fd, uint32_t handle);
int close_batch(int fd, const uint32_t *handles, uint32_t count,
		uint32_t *closed);
int set_label(int fd, uint32_t handle, const void *bytes, uint32_t length);
int set_limit(int fd, uint64_t limit);
/* These return the dma-buf, the handle, the name and the handle. */
int export_handle(int fd, uint32_t handle);
int import_dma_buf(int fd, int dma_buf);
int flink(int fd, uint32_t handle);
int open_flink(int fd, uint32_t name);
/* Other drivers' buffers, of whole pages. Debian's 6.1 has no udmabuf. */
int vgem_dma_buf(size_t size);
int udmabuf_dma_buf(size_t size);
/* Returns the fence's id. */
int attach_fence(int fd, uint32_t handle, uint32_t flags, uint32_t timeout_ms);
int signal_fence(int fd, uint32_t id);

int try_map(int fd, uint64_t offset, size_t size, int flags);
uint8_t *map(int fd, uint64_t offset, size_t size);
uint8_t *map_heap(int fd, size_t size);
uint8_t *map_dumb(int fd, const struct drm_mode_create_dumb *dumb);
/* Zeroed, and shared with the processes that are forked later. */
void *map_for_children(size_t size);
uint64_t resident_bytes(void *memory, size_t size);
bool all_bytes_are(const uint8_t *memory, size_t size, uint8_t value);

/* The caller frees the text. */
char *read_text(const char *path);
int write_text(const char *path, const char *text);
/* The number after @key, which starts a line of the file. */
uint64_t read_number(const char *path, const char *key);
uint64_t fdinfo(int fd, const char *key);
/* A figure of /proc/meminfo, in bytes. */
uint64_t meminfo(const char *key);

/* The child's exit status, or 128 plus the signal that ended it. */
int wait_for(pid_t child);
/* Whether a shell command fails, with @message in its first line of output. */
bool fails_with(const char *command, const char *message);
uint32_t next_random(uint64_t *state);
uint64_t env_number(const char *name, uint64_t fallback);
/* GEMGL_TEST_PERCENT of a number of repeats, and at least one. */
uint32_t scaled(uint32_t repeats);

#endif
