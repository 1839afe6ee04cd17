// SPDX-License-Identifier: MIT
#include "device/shared.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/cancel.h"

#define PLACEHOLDER_FLAGS (MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE)

/* A power of two with one page more than is needed, so that ranges suit later objects. */
static size_t range_size(size_t length)
{
	size_t size = 65536;

	while (size < length + getpagesize())
		size *= 2;
	return size;
}

/*
 * A record without users keeps its address range, as readable zeros, for stale
 * readers and for the next object of that size.
 */
static struct shared_memory *find_range(struct device *device, size_t length)
{
	struct shared_memory *shared;

	list_for_each_entry(shared, &device->shared, link)
		if (!shared->users &&
		    range_size(shared->length) == range_size(length))
			return shared;

	shared = calloc(1, sizeof(*shared));
	if (!shared)
		return NULL;
	shared->data = mmap(NULL, range_size(length), PROT_READ,
			    PLACEHOLDER_FLAGS, -1, 0);
	if (shared->data == MAP_FAILED) {
		free(shared);
		return NULL;
	}
	shared->length = length;
	list_add(&shared->link, &device->shared);
	return shared;
}

static void unmap_object(const struct shared_memory *shared)
{
	if (mmap(shared->data, shared->length, PROT_READ,
		 PLACEHOLDER_FLAGS | MAP_FIXED, -1, 0) == MAP_FAILED)
		madvise(shared->data, shared->length, MADV_DONTNEED);
}

/* Maps an open object and records it. On failure the object is closed. */
static int adopt(struct device *device, struct shared_memory *object,
		 struct shared_memory **result)
{
	struct shared_memory *shared = find_range(device, object->length);
	int error = -ENOMEM;

	if (shared) {
		object->link = shared->link;
		object->data = shared->data;
		if (mmap(object->data, object->length, PROT_READ | PROT_WRITE,
			 MAP_SHARED | MAP_FIXED, object->fd, 0) != MAP_FAILED) {
			*shared = *object;
			*result = shared;
			return 0;
		}
		error = errno == EPERM ? -EACCES : -errno;
		/* A failed MAP_FIXED may leave a hole. */
		unmap_object(object);
	}
	device->ops->shared_close(device, object);
	close(object->fd);
	return error;
}

static int identify(struct shared_memory *object, int fd)
{
	struct stat status;

	if (fstat(fd, &status))
		return -errno;
	object->inode = status.st_ino;
	object->filesystem = status.st_dev;
	object->length = status.st_size;
	return status.st_size > 0 && status.st_size <= PTRDIFF_MAX / 2 ?
		       0 :
		       -EINVAL;
}

static void attach(struct device_memory *memory, struct shared_memory *shared)
{
	shared->users++;
	memory->shared = shared;
	memory->data = shared->data;
	memory->handle = shared->handle;
}

int shared_create(struct device_memory *memory)
{
	POSTPONE_CANCELLATION;
	struct device *device = memory->pool->device;
	struct shared_memory object = { .size = memory->size }, *shared = NULL;
	int error = device->ops->shared_create(memory->pool, &object);

	if (error)
		return error;
	/* If this fails, the length stays 0, which adopt() cannot map. */
	identify(&object, object.fd);

	lock_acquire(&device->shared_lock);
	error = adopt(device, &object, &shared);
	if (shared)
		attach(memory, shared);
	lock_release(&device->shared_lock);
	memory->zeroed = true;
	return error;
}

/* Imports of one object share a handle, and the kernel does not count them. */
static int find_or_import(struct device *device, struct shared_memory *object,
			  int fd, struct shared_memory **result)
{
	struct shared_memory *shared;
	int error;

	list_for_each_entry(shared, &device->shared, link) {
		if (shared->users && shared->inode == object->inode &&
		    shared->filesystem == object->filesystem) {
			*result = shared;
			return 0;
		}
	}

	object->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	if (object->fd < 0)
		return -errno;
	error = device->ops->shared_import(device, object);
	if (error) {
		close(object->fd);
		return error;
	}
	return adopt(device, object, result);
}

int shared_import(struct device_memory *memory, int fd)
{
	POSTPONE_CANCELLATION;
	struct device *device = memory->pool->device;
	struct shared_memory object = { .imported = true }, *shared = NULL;
	int error = identify(&object, fd);

	if (error)
		return error;
	object.size = object.length;
	memory->size = object.length;

	lock_acquire(&device->shared_lock);
	error = find_or_import(device, &object, fd, &shared);
	if (shared)
		attach(memory, shared);
	lock_release(&device->shared_lock);
	return error;
}

COLD void shared_release(struct device *device, struct shared_memory *shared)
{
	POSTPONE_CANCELLATION;
	lock_acquire(&device->shared_lock);
	if (!--shared->users) {
		unmap_object(shared);
		device->ops->shared_close(device, shared);
		close(shared->fd);
	}
	lock_release(&device->shared_lock);
}
