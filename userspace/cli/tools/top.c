// SPDX-License-Identifier: MIT
#include <ctype.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "cli/support/arguments.h"
#include "cli/support/status.h"
#include "cli/support/support.h"
#include "cli/support/text.h"
#include "cli/tools/clients.h"
#include "cli/tools/tools.h"

#define CLEAR_SCREEN "\033[H\033[J"
#define LINES_AROUND_CLIENTS 4
#define LINES_OF_A_CLIENT 3

static volatile sig_atomic_t leaving;

static void print_size(uint64_t bytes, bool exact)
{
	if (exact)
		printf(" %12" PRIu64, bytes);
	else
		printf(" %12s", text_size(bytes).text);
}

static void print_usage(const struct client_usage *usage, bool exact)
{
	printf(" %9" PRIu64, usage->handles);
	print_size(usage->bytes, exact);
	print_size(usage->cached_bytes, exact);
}

/* A client now, and at the last update if it was there. */
struct change {
	const struct client *now, *before;
	double seconds;
};

/* Only stores have handles, so a buffer with none is not counted. */
static uint64_t count_of(const struct client *client, enum kind kind)
{
	const struct client_usage *usage = &client->usage;

	return kind == KIND_BUFFER ? usage->handles - MIN(usage->image_handles,
							  usage->handles) :
				     client->objects[kind];
}

static double rate_of(const struct change *change, uint64_t now,
		      uint64_t before)
{
	return ((double)now - (double)before) / change->seconds;
}

static double object_rate(const struct change *change, enum kind kind)
{
	return change->before ? rate_of(change, count_of(change->now, kind),
					count_of(change->before, kind)) :
				0;
}

static double byte_rate(const struct change *change)
{
	return change->before ? rate_of(change, change->now->usage.bytes,
					change->before->usage.bytes) :
				0;
}

static void print_details(const struct change *change)
{
	const struct client_usage *usage = &change->now->usage;
	double rate = byte_rate(change);
	const char *before = "\n\t";

	printf("\n\t%s of buffers",
	       text_size(usage->bytes - MIN(usage->image_bytes, usage->bytes))
		       .text);
	if (usage->image_handles)
		printf(", %s of images", text_size(usage->image_bytes).text);
	if (change->before)
		printf(" (%c%s/s)", rate < 0 ? '-' : '+',
		       text_size((uint64_t)MIN(MAX(rate, -rate), 1e18)).text);
	for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
		uint64_t count = count_of(change->now, kind);

		if (!count && kind != KIND_BUFFER)
			continue;
		printf("%s%" PRIu64 " %s", before, count,
		       count == 1 ? kinds[kind].noun : kinds[kind].plural);
		if (object_rate(change, kind))
			printf(" (%+.1f/s)", object_rate(change, kind));
		before = ", ";
	}
}

static void print_key(const char *name, const char *suffix)
{
	putchar(' ');
	for (; *name; name++)
		putchar(*name == ' ' ? '-' : tolower(*name));
	printf("%s=", suffix);
}

/* For scripts, a client of kernel:0 that has only buffers ends with its command. */
static void print_fields(const struct change *change)
{
	const struct client *client = change->now;
	bool has_more = client->embedded || client->usage.device ||
			client->usage.image_handles;

	for (enum kind kind = 0; kind < KIND_COUNT; kind++)
		has_more |= client->objects[kind] != 0;
	if (!has_more)
		return;
	printf("  device=%s", client->embedded ? "embedded" : "kernel");
	if (client->usage.device)
		printf(":%" PRIu64, client->usage.device);
	printf(" image-bytes=%" PRIu64, client->usage.image_bytes);
	if (change->before)
		printf(" bytes/s=%+.0f", byte_rate(change));
	for (enum kind kind = 0; kind < KIND_COUNT; kind++) {
		if (!count_of(client, kind) && kind != KIND_BUFFER)
			continue;
		print_key(kinds[kind].plural, "");
		printf("%" PRIu64, count_of(client, kind));
		if (!object_rate(change, kind))
			continue;
		print_key(kinds[kind].plural, "/s");
		printf("%+.1f", object_rate(change, kind));
	}
}

static void print_client(const struct change *change, bool exact)
{
	const struct client *client = change->now;
	char *path = xasprintf("/proc/%ld/comm", client->pid);
	size_t size;
	char *name = read_file(path, 64, &size);

	printf("%7ld %6" PRIu64, client->pid,
	       client->embedded ? 0 : client->usage.id);
	print_usage(&client->usage, exact);
	print_size(client->usage.limit_bytes, exact);
	fputs("  ", stdout);
	if (name && size) {
		name[size - 1] = 0;
		text_write(stdout, TEXT_TERMINAL, name);
	}
	if (!exact && client->embedded)
		fputs(" (embedded)", stdout);
	if (!exact && client->usage.device)
		printf(" (kernel:%" PRIu64 ")", client->usage.device);
	(exact ? print_fields : print_details)(change);
	putchar('\n');
	free(name);
	free(path);
}

static void print_table(bool exact, size_t max_clients)
{
	static struct clients before;
	struct clients clients = clients_find();
	struct client_usage total = {};

	printf("%7s %6s %9s %12s %12s %12s  %s\n", "PID", "CLIENT", "HANDLES",
	       "BYTES", "CACHED", "LIMIT", "COMMAND");
	for (size_t i = 0; i < clients.count; i++) {
		const struct client *client = &clients.items[i];
		const struct change change = {
			client, clients_match(&before, client),
			(double)(clients.time_ns - before.time_ns) / 1e9
		};

		if (i < max_clients)
			print_client(&change, exact);
		total.handles += client->usage.handles;
		total.bytes += client->usage.bytes;
		total.cached_bytes += client->usage.cached_bytes;
	}
	if (clients.count > max_clients)
		printf("%14s %zu more\n", "", clients.count - max_clients);
	printf("%7s %6zu", "total", clients.count);
	print_usage(&total, exact);
	putchar('\n');
	fflush(stdout);
	free(before.items);
	before = clients;
}

static size_t clients_on_screen(void)
{
	struct winsize screen;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &screen) ||
	    screen.ws_row <= LINES_AROUND_CLIENTS)
		return SIZE_MAX;
	/* A list of objects may take two lines. */
	return MAX((screen.ws_row - LINES_AROUND_CLIENTS) /
			   (LINES_OF_A_CLIENT + 1),
		   1);
}

static void leave(int number)
{
	leaving = true;
}

static void show_repeatedly(double interval)
{
	static const int stops[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	struct pollfd keyboard = { .fd = -1, .events = POLLIN };
	bool on_screen = isatty(STDOUT_FILENO);
	struct termios saved, keys;

	for (size_t i = 0; i < ARRAY_SIZE(stops); i++)
		signal(stops[i], leave);
	/* From the background, touching the terminal would stop us. */
	if (on_screen && tcgetpgrp(STDIN_FILENO) == getpgrp() &&
	    !tcgetattr(STDIN_FILENO, &saved)) {
		keys = saved;
		keys.c_lflag &= ~(ICANON | ECHO);
		tcsetattr(STDIN_FILENO, TCSANOW, &keys);
		keyboard.fd = STDIN_FILENO;
	}

	while (!leaving && !ferror(stdout)) {
		char key;

		if (on_screen)
			fputs(CLEAR_SCREEN, stdout);
		print_table(!on_screen, clients_on_screen());
		if (!on_screen)
			putchar('\n');
		if (!leaving &&
		    poll(&keyboard, 1, (int)(interval * 1000)) > 0 &&
		    (read(keyboard.fd, &key, 1) != 1 || key == 'q'))
			break;
	}
	if (keyboard.fd >= 0)
		tcsetattr(STDIN_FILENO, TCSANOW, &saved);
}

static bool once;
static double update_seconds = 1;

static const struct command_option options[] = {
	{ .name = "once",
	  .release = 1,
	  .flag = &once,
	  .help = "Print the table once, with sizes in bytes.",
	  .details =
		  "They are in bytes whenever the output is not a terminal." },
	{ .name = "interval",
	  .value = "SECONDS",
	  .release = 1,
	  .seconds = &update_seconds,
	  .help = "Wait this long between updates; 1 by default." },
	{},
};

static int top_main(char **operands)
{
	arguments_refuse(operands);
	if (once)
		print_table(true, SIZE_MAX);
	else
		show_repeatedly(update_seconds);
	return ferror(stdout);
}

const struct command top_command = {
	.name = "top",
	.summary = "Show the running programs' memory and objects",
	.usage = "gemgl top [options]",
	.description =
		"Shows each program on either device with its handles, bytes and cached bytes,\n"
		"largest first, then its objects by kind and how fast they change. Press q to\n"
		"leave. Other users' programs do not show unless you are root.\n",
	.options = options,
	.main = top_main,
};
