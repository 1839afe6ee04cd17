// SPDX-License-Identifier: MIT
#include "device/device.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "device/board.h"
#include "device/embedded/embedded.h"
#include "device/kernel.h"
#include "device/probe.h"
#include "device/shared.h"
#include "util/cancel.h"
#include "util/complain.h"

/* Guards the variables below. It is held across fork(). */
static struct lock open_lock;
static struct device *process_device;
static bool wants_own_pages;
static bool refused; /* The reason has been given: do not repeat it. */
static bool warned_of_fallback;

static void before_fork(void)
{
	lock_acquire(&open_lock);
}

static void after_fork_in_parent(void)
{
	lock_release(&open_lock);
}

static void after_fork_in_child(void)
{
	if (process_device)
		process_device->inherited = true;
	board_leave();
	lock_release(&open_lock);
}

__attribute__((constructor)) static void add_fork_handlers(void)
{
	pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

static struct device *device_create(void)
{
	POSTPONE_CANCELLATION;
	static struct device_probe probe; /* Too large for a small stack. */
	struct device *device;
	struct board *board;
	struct stat status;

	device_probe(&probe);
	if (probe.choice == DEVICE_NONE) {
		complain("%s", probe.problem);
		refused = true;
		return NULL;
	}
	if (probe.fell_back && !warned_of_fallback) {
		complain("%s; using the embedded device", probe.problem);
		warned_of_fallback = true;
	}

	board = board_open();
	device = probe.choice == DEVICE_KERNEL ?
			 kernel_device_create(probe.fd, probe.limit) :
			 embedded_device_create(probe.limit, board);
	if (!device) {
		complain("cannot set up the device: %s", strerror(errno));
		if (probe.fd >= 0)
			close(probe.fd);
		return NULL;
	}
	device->node =
		probe.fd >= 0 && !fstat(probe.fd, &status) ? status.st_rdev : 0;
	device->own_pages = wants_own_pages;
	list_init(&device->shared);
	return device;
}

/* This process's own device, or NULL. */
static struct device *own_device(bool create)
{
	struct device *device;

	lock_acquire(&open_lock);
	device = process_device;
	if (!device || device->inherited) {
		device = create && !refused ? device_create() : NULL;
		if (device)
			process_device = device;
	}
	lock_release(&open_lock);
	return device;
}

bool device_open(bool own_pages)
{
	lock_acquire(&open_lock);
	wants_own_pages = own_pages;
	lock_release(&open_lock);
	return own_device(true);
}

const char *device_kind(void)
{
	struct device *device = own_device(true);

	return device ? device->ops->kind : "";
}

dev_t device_node(void)
{
	const struct device *device = own_device(true);

	return device ? device->node : 0;
}

void device_query(struct device_counters *counters)
{
	struct device *device = own_device(false);

	*counters = (struct device_counters){ 0 };
	if (device)
		device->ops->query(device, counters);
}

COLD static bool pool_renew(struct device_pool **pool)
{
	struct device *device = own_device(true);
	struct device_pool *fresh = device ? device->ops->pool_create(device) :
					     NULL;

	if (!fresh)
		return false;
	/* An inherited pool is left as it is: inherited memory points to it. */
	fresh->device = device;
	*pool = fresh;
	return true;
}

static inline bool memory_init(struct device_pool **pool, uint64_t size,
			       struct device_memory *memory)
{
	if (unlikely(!*pool || (*pool)->device->inherited) && !pool_renew(pool))
		return false;
	*memory = (struct device_memory){ .size = size, .pool = *pool };
	/* What was freed must count as free. */
	device_flush(*pool);
	return true;
}

int device_alloc(struct device_pool **pool, uint64_t size,
		 struct device_memory *memory)
{
	if (!memory_init(pool, size, memory))
		return -ENOMEM;
	return (*pool)->device->ops->alloc(*pool, memory);
}

int device_alloc_packed(struct device_pool **pool, uint64_t size,
			struct device_memory *memory)
{
	if (!memory_init(pool, size, memory))
		return -ENOMEM;
	memory->packed = true;
	return (*pool)->device->ops->alloc(*pool, memory);
}

int device_alloc_shareable(struct device_pool **pool, uint64_t size,
			   struct device_memory *memory)
{
	return memory_init(pool, size, memory) ? shared_create(memory) :
						 -ENOMEM;
}

int device_import(struct device_pool **pool, int fd,
		  struct device_memory *memory)
{
	return memory_init(pool, 0, memory) ? shared_import(memory, fd) :
					      -ENOMEM;
}

void device_free(struct device_memory *memory)
{
	struct device *device = memory->pool->device;

	if (unlikely(device->inherited))
		return;
	if (unlikely(memory->shared))
		shared_release(device, memory->shared);
	else
		device->ops->free(memory->pool, memory);
}

void device_close_unclosed(struct device_pool *pool)
{
	if (likely(!pool->device->inherited))
		pool->device->ops->close_unclosed(pool);
	else
		pool->unclosed = 0;
}

void device_pool_destroy(struct device_pool *pool)
{
	device_flush(pool);
	if (pool && !pool->device->inherited)
		pool->device->ops->pool_destroy(pool);
}

static void label_handle(struct device *device, uint32_t handle,
			 const char *label)
{
	if (device && device->ops->label && !device->inherited)
		device->ops->label(device, handle, label);
}

COLD void device_label(const struct device_memory *memory, const char *label)
{
	label_handle(memory->pool->device, memory->handle, label);
}

int device_charge(uint64_t size, struct device_charge *charge)
{
	static atomic_bool warned;
	struct device *device = own_device(true);
	int error;

	*charge = (struct device_charge){ .device = device, .size = size };
	error = device ? device->ops->charge(device, charge) : -ENOMEM;
	if (error)
		*charge = (struct device_charge){ 0 };
	if (error != -EOPNOTSUPP)
		return error;
	if (!atomic_exchange(&warned, true))
		complain(
			"the loaded module is too old to count or limit images; load version 1.1 or later, or set GEMGL_DEVICE=embedded");
	return 0;
}

void device_uncharge(struct device_charge *charge)
{
	if (charge->device && !charge->device->inherited)
		charge->device->ops->uncharge(charge->device, charge);
	*charge = (struct device_charge){ 0 };
}

void device_label_charge(const struct device_charge *charge, const char *label)
{
	label_handle(charge->device, charge->handle, label);
}

bool device_makes_sync_files(void)
{
	const struct device *device = own_device(true);

	return device && device->makes_sync_files;
}

int device_make_sync_file(void)
{
	struct device *device = own_device(true);

	return device && device->makes_sync_files ?
		       device->ops->make_sync_file(device) :
		       -EOPNOTSUPP;
}

int device_export(const struct device_memory *memory)
{
	int fd = fcntl(memory->shared->fd, F_DUPFD_CLOEXEC, 0);

	return fd < 0 ? -errno : fd;
}

COLD static void sync_access(const struct device_memory *memory, bool begin)
{
	const struct device_ops *ops = memory->pool->device->ops;

	if (ops->sync)
		ops->sync(memory->shared->fd, begin);
}

void device_begin_access(const struct device_memory *memory)
{
	sync_access(memory, true);
}

void device_end_access(const struct device_memory *memory)
{
	sync_access(memory, false);
}
