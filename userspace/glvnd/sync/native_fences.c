// SPDX-License-Identifier: MIT
#define EGL_NO_X11
#include "glvnd/sync/native_fences.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "device/device.h"
#include "util/cancel.h"
#include "util/lock.h"
#include "util/table.h"

#define EXTENSION "EGL_ANDROID_native_fence_sync"

/* A program may keep such a string, and Mesa has only a few different ones. */
struct announcement {
	struct announcement *next;
	char text[]; /* EXTENSION, a space, and Mesa's list. */
};

/* Guards the three below. Held across fork(). */
static struct lock fences_lock;
static struct table fences; /* By handle. */
static struct list fence_list = LIST_INIT(fence_list);
static struct announcement *announcements;

static void lock_fences(void)
{
	lock_acquire(&fences_lock);
}

static void unlock_fences(void)
{
	lock_release(&fences_lock);
}

__attribute__((constructor)) static void set_up_fences(void)
{
	table_init(&fences);
	pthread_atfork(lock_fences, unlock_fences, unlock_fences);
}

bool native_fences_are_ours(void)
{
	return device_makes_sync_files();
}

static const char *announcement_for(const char *extensions)
{
	size_t size = sizeof(EXTENSION " ") + strlen(extensions);
	struct announcement *each;

	for (each = announcements; each; each = each->next)
		if (!strcmp(each->text + strlen(EXTENSION " "), extensions))
			return each->text;
	each = malloc(sizeof(*each) + size);
	if (!each)
		return NULL;
	snprintf(each->text, size, EXTENSION " %s", extensions);
	each->next = announcements;
	announcements = each;
	return each->text;
}

const char *native_fences_announce(const char *extensions)
{
	if (strstr(extensions, EXTENSION) || !native_fences_are_ours())
		return extensions;
	lock_fences();
	extensions = announcement_for(extensions);
	unlock_fences();
	return extensions;
}

bool native_fence_add(EGLDisplay display, EGLSync sync, int fd)
{
	struct native_fence *fence = malloc(sizeof(*fence));
	bool added;

	if (!fence)
		return false;
	*fence = (struct native_fence){ .refs = 1,
					.display = display,
					.sync = sync,
					.imported = fd >= 0,
					.fd = fd };
	lock_fences();
	added = table_insert(&fences, (uintptr_t)sync, fence);
	if (added)
		list_add(&fence->link, &fence_list);
	unlock_fences();
	if (!added)
		free(fence);
	return added;
}

static struct native_fence *find(EGLDisplay display, EGLSync sync)
{
	struct native_fence *fence = table_get(&fences, (uintptr_t)sync);

	return fence && fence->display == display ? fence : NULL;
}

static void drop_handle(struct native_fence *fence)
{
	table_remove(&fences, (uintptr_t)fence->sync);
	list_remove(&fence->link);
	native_fence_put(fence);
}

void native_fence_remove(EGLDisplay display, EGLSync sync)
{
	struct native_fence *fence;

	lock_fences();
	fence = find(display, sync);
	if (fence)
		drop_handle(fence);
	unlock_fences();
}

void native_fences_remove_display(EGLDisplay display)
{
	struct native_fence *fence;

	lock_fences();
	list_for_each_entry(fence, &fence_list, link)
		if (fence->display == display)
			drop_handle(fence);
	unlock_fences();
}

struct native_fence *native_fence_get(EGLDisplay display, EGLSync sync)
{
	struct native_fence *fence;

	lock_fences();
	fence = find(display, sync);
	if (fence)
		fence->refs++;
	unlock_fences();
	return fence;
}

static void close_file(int fd)
{
	POSTPONE_CANCELLATION;

	if (fd >= 0)
		close(fd);
}

void native_fence_put(struct native_fence *fence)
{
	if (!fence || --fence->refs)
		return;
	close_file(fence->fd);
	free(fence);
}

int native_fence_dup(struct native_fence *fence)
{
	int fd, none = -1;

	if (fence->fd < 0) {
		fd = device_make_sync_file();
		if (fd < 0)
			return fd;
		if (!atomic_compare_exchange_strong(&fence->fd, &none, fd))
			close_file(fd);
	}
	fd = fcntl(fence->fd, F_DUPFD_CLOEXEC, 0);
	return fd < 0 ? -errno : fd;
}
