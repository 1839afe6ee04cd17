// SPDX-License-Identifier: MIT
#include "cli/snapshot/reading.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/support/support.h"

#define ROUNDS 4 /* Each looks for new sites. */
#define TRIES_IN_ROUND 200
#define PAUSE_US 100

static void drop_copy(struct view *view)
{
	view_close(view);
	free((char *)view->data);
	*view = (struct view){};
}

static bool take_copy(struct view *view, int fd)
{
	struct stat file;
	ssize_t got = 1;
	char *data;

	drop_copy(view);
	if (fstat(fd, &file))
		return false;
	if (file.st_size > UINT32_MAX) {
		errno = EFBIG;
		return false;
	}
	view->data = data = xzalloc(file.st_size);
	while (got > 0 && view->size < (size_t)file.st_size) {
		got = pread(fd, data + view->size, file.st_size - view->size,
			    (off_t)view->size);
		view->size += MAX(got, 0);
	}
	return got >= 0;
}

static void list_sites(struct reading *reading)
{
	const struct ledger_site *site;
	size_t offset = 0;

	free(reading->sites);
	reading->sites = NULL;
	reading->site_count = 0;
	while ((site = view_next(&reading->earlier, &offset, RECORD_SITE)))
		ARRAY_ADD(reading->sites, reading->site_count)->site =
			offset - site->head.size;
}

static uint64_t load(const uint64_t *figure)
{
	return __atomic_load_n(figure, __ATOMIC_ACQUIRE);
}

/* True if they are as they were last time, and add up. */
static bool read_figures(struct reading *reading, const char *ledger)
{
	const struct ledger_header *header = (const void *)ledger;
	struct usage rest = { .bytes = load(&header->bytes) };
	bool is_unchanged = true;

	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		rest.objects += load(&header->kinds[kind].live.objects);
	for (size_t i = 0; i < reading->site_count; i++) {
		struct site_reading *known = &reading->sites[i];
		const struct ledger_site *site =
			(const void *)(ledger + known->site);
		struct usage live = { load(&site->live.objects),
				      load(&site->live.bytes) };

		is_unchanged &= !memcmp(&live, &known->live, sizeof(live));
		known->live = live;
		rest.objects -= live.objects;
		rest.bytes -= live.bytes;
	}
	return is_unchanged && !rest.objects && !rest.bytes;
}

/*
 * A copy takes so long that a busy program moves on in the middle of it. The
 * figures alone take microseconds, through a mapping. A ledger never shrinks.
 */
static bool watch_figures(struct reading *reading, int fd)
{
	size_t size = reading->earlier.size;
	char *ledger = mmap(NULL, size, PROT_READ, MAP_SHARED, fd, 0);

	if (ledger == MAP_FAILED)
		return false;
	for (int i = 0; i < TRIES_IN_ROUND && !reading->is_steady; i++) {
		usleep(i ? PAUSE_US : 0);
		read_figures(reading, ledger);
		reading->is_steady = read_figures(reading, ledger);
	}
	munmap(ledger, size);
	return true;
}

bool reading_take(struct reading *reading, int fd)
{
	*reading = (struct reading){};
	for (int i = 0; i < ROUNDS && !reading->is_steady; i++) {
		if (!take_copy(&reading->earlier, fd))
			return false;
		if (!view_follow(&reading->earlier, 0, RECORD_HEADER))
			break;
		list_sites(reading);
		if (!watch_figures(reading, fd))
			return false;
	}
	return take_copy(&reading->later, fd);
}

void reading_clear(struct reading *reading)
{
	drop_copy(&reading->earlier);
	drop_copy(&reading->later);
	free(reading->sites);
}

const struct ledger_object *reading_next_object(struct reading *reading,
						size_t *offset)
{
	const struct ledger_object *old, *new;

	while ((old = view_next(&reading->earlier, offset, RECORD_OBJECT))) {
		new = view_follow(&reading->later, *offset - old->head.size,
				  RECORD_OBJECT);
		if (new &&new->serial == old->serial &&new->site ==
			    old->site &&new->label == old->label &&new->span ==
			    old->span &&
		    shape_equals(&new->traits.shape, &old->traits.shape))
			return new;
	}
	return NULL;
}

/*
 * Copies run from the start of the file to its end, and the object was alive from
 * when the first passed it until the second did.
 */
const struct view *reading_view_for(const struct reading *reading,
				    const struct ledger_object *object,
				    ledger_ref ref)
{
	return ref > object->head.ref ? &reading->earlier : &reading->later;
}
