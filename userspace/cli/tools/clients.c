// SPDX-License-Identifier: MIT
#include "cli/tools/clients.h"

#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/support/support.h"
#include "device/board.h"

#define BOARD_LINK "/memfd:" BOARD_NAME " (deleted)"

struct client *clients_match(const struct clients *clients,
			     const struct client *client)
{
	for (size_t i = 0; i < clients->count; i++)
		if (clients->items[i].usage.id == client->usage.id &&
		    clients->items[i].embedded == client->embedded)
			return &clients->items[i];
	return NULL;
}

/* A file that several descriptors or processes share is one client. */
static void add_client(struct clients *clients, const struct client *client)
{
	struct client *known = clients_match(clients, client);

	if (known)
		known->pid = MIN(known->pid, client->pid);
	else
		*ARRAY_ADD(clients->items, clients->count) = *client;
}

static bool read_fdinfo(struct client *client, const char *link)
{
	char *path =
		xasprintf("/proc/%ld/fdinfo/%s", client->pid, basename(link));
	size_t size;
	char *text = read_file(path, 1 << 16, &size);
	bool found = text && fdinfo_parse(text, &client->usage);

	free(text);
	free(path);
	return found;
}

/* The descriptor may have become a pipe or a device since its link was read. */
static int open_board(const char *link, struct stat *file)
{
	int place = open(link, O_PATH | O_CLOEXEC), fd = -1;
	char *path;

	if (place < 0)
		return -1;
	path = xasprintf("/proc/self/fd/%d", place);
	if (!fstat(place, file) && S_ISREG(file->st_mode) && !file->st_nlink &&
	    file->st_size == sizeof(struct board))
		fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	free(path);
	close(place);
	return fd;
}

static void add_tally(struct client_usage *usage, const struct tally *tally)
{
	usage->handles += tally->handles;
	usage->bytes += tally->bytes;
	usage->cached_bytes += tally->cached;
}

static bool read_board(struct client *client, const char *link)
{
	static struct board board;
	struct stat file;
	int fd = open_board(link, &file);
	bool found = fd >= 0 &&
		     read(fd, &board, sizeof(board)) == sizeof(board) &&
		     board.magic == BOARD_MAGIC;

	if (fd >= 0)
		close(fd);
	if (!found)
		return false;
	client->embedded = board.embedded;
	client->usage = (struct client_usage){
		.id = file.st_ino,
		.limit_bytes = board.limit,
		.image_handles = board.images.handles,
		.image_bytes = board.images.bytes,
	};
	add_tally(&client->usage, &board.images);
	add_tally(&client->usage, &board.shared);
	for (size_t i = 0; i < BOARD_POOLS; i++)
		add_tally(&client->usage, &board.pools[i]);
	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		client->objects[kind] = board.objects[kind];
	return true;
}

/* @link is /proc/PID/fd/N. A kernel client's board goes to @boards. */
static void inspect_descriptor(struct clients *clients, struct clients *boards,
			       const char *link)
{
	struct client client = { .pid = strtol(link + strlen("/proc/"), NULL,
					       10) };
	char target[sizeof(BOARD_LINK)] = "";

	/* The link is cheap to read; the fdinfo of some files is not. */
	if (readlink(link, target, sizeof(target) - 1) < 0)
		return;
	if (!strncmp(target, "/dev/", strlen("/dev/")) &&
	    read_fdinfo(&client, link))
		add_client(clients, &client);
	else if (!strcmp(target, BOARD_LINK) && read_board(&client, link))
		add_client(client.embedded ? clients : boards, &client);
}

static int largest_first(const void *left, const void *right)
{
	const struct client *a = left, *b = right;
	int order = COMPARE(b->usage.bytes, a->usage.bytes);

	return order ? order : COMPARE(a->usage.id, b->usage.id);
}

/* A process may have the device open several times. The largest is GL's. */
static void give_objects(struct clients *clients, const struct client *board)
{
	for (size_t i = 0; i < clients->count; i++) {
		struct client *client = &clients->items[i];

		if (client->pid == board->pid && !client->embedded) {
			memcpy(client->objects, board->objects,
			       sizeof(board->objects));
			return;
		}
	}
}

struct clients clients_find(void)
{
	struct clients clients = { .time_ns = monotonic_ns() }, boards = {};
	glob_t links = {};

	glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc; i++)
		inspect_descriptor(&clients, &boards, links.gl_pathv[i]);
	globfree(&links);
	ARRAY_SORT(clients.items, clients.count, largest_first);
	for (size_t i = 0; i < boards.count; i++)
		give_objects(&clients, &boards.items[i]);
	free(boards.items);
	return clients;
}
