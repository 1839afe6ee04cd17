// SPDX-License-Identifier: MIT
#include <glob.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "cli/support/status.h"
#include "cli/support/support.h"
#include "cli/support/text.h"
#include "cli/tools/fdinfo.h"
#include "cli/tools/tools.h"

static const char help[] =
	"Usage: gemgl top [options]\n"
	"\n"
	"Shows each client of the kernel device with its handles, bytes and cached\n"
	"bytes, largest first. Press q to leave. Programs on the embedded device do\n"
	"not show, nor other users' unless you are root.\n"
	"\n"
	"  --once              Print the table once, with sizes in bytes\n"
	"  --interval SECONDS  Time between updates (default: 1)\n"
	"  -h, --help          Show this help\n";

#define CLEAR_SCREEN "\033[H\033[J"
#define LINES_AROUND_CLIENTS 4

struct client {
	struct client_usage usage;
	long pid;
};

struct clients {
	struct client *items;
	size_t count;
};

static volatile sig_atomic_t leaving;

/* A file that several descriptors or processes share is one client. */
static void add_client(struct clients *clients, const struct client *client)
{
	for (size_t i = 0; i < clients->count; i++) {
		struct client *known = &clients->items[i];

		if (known->usage.id != client->usage.id)
			continue;
		if (client->pid < known->pid)
			known->pid = client->pid;
		return;
	}
	*ARRAY_ADD(clients->items, clients->count) = *client;
}

/* @link is /proc/PID/fd/N. */
static void inspect_descriptor(struct clients *clients, const char *link)
{
	struct client client = { .pid = strtol(link + strlen("/proc/"), NULL,
					       10) };
	char target[sizeof("/dev/")] = "", *path, *text;
	size_t size;

	/* The link is cheap to read; the fdinfo of some files is not. */
	if (readlink(link, target, sizeof(target) - 1) < 0 ||
	    strcmp(target, "/dev/") != 0)
		return;
	path = xasprintf("/proc/%ld/fdinfo/%s", client.pid,
			 strrchr(link, '/') + 1);
	text = read_file(path, 1 << 16, &size);
	if (text && fdinfo_parse(text, &client.usage))
		add_client(clients, &client);
	free(text);
	free(path);
}

static int largest_first(const void *left, const void *right)
{
	const struct client *a = left, *b = right;
	int order = COMPARE(b->usage.bytes, a->usage.bytes);

	return order ? order : COMPARE(a->usage.id, b->usage.id);
}

static struct clients find_clients(void)
{
	struct clients clients = {};
	glob_t links = {};

	glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc; i++)
		inspect_descriptor(&clients, links.gl_pathv[i]);
	globfree(&links);
	ARRAY_SORT(clients.items, clients.count, largest_first);
	return clients;
}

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

static void print_client(const struct client *client, bool exact)
{
	char *path = xasprintf("/proc/%ld/comm", client->pid);
	size_t size;
	char *name = read_file(path, 64, &size);

	printf("%7ld %6" PRIu64, client->pid, client->usage.id);
	print_usage(&client->usage, exact);
	print_size(client->usage.limit_bytes, exact);
	fputs("  ", stdout);
	if (name && size) {
		name[size - 1] = 0;
		text_write(stdout, TEXT_TERMINAL, name);
	}
	putchar('\n');
	free(name);
	free(path);
}

static void print_table(bool exact, size_t max_rows)
{
	struct clients clients = find_clients();
	struct client_usage total = {};

	printf("%7s %6s %9s %12s %12s %12s  %s\n", "PID", "CLIENT", "HANDLES",
	       "BYTES", "CACHED", "LIMIT", "COMMAND");
	for (size_t i = 0; i < clients.count; i++) {
		if (i < max_rows)
			print_client(&clients.items[i], exact);
		total.handles += clients.items[i].usage.handles;
		total.bytes += clients.items[i].usage.bytes;
		total.cached_bytes += clients.items[i].usage.cached_bytes;
	}
	if (clients.count > max_rows)
		printf("%14s %zu more\n", "", clients.count - max_rows);
	printf("%7s %6zu", "total", clients.count);
	print_usage(&total, exact);
	putchar('\n');
	fflush(stdout);
	if (!clients.count && access("/sys/module/gemgl", F_OK))
		say("the kernel module is not loaded; see 'gemgl info'");
	free(clients.items);
}

static size_t rows_on_screen(void)
{
	struct winsize screen;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &screen) ||
	    screen.ws_row <= LINES_AROUND_CLIENTS)
		return SIZE_MAX;
	return screen.ws_row - LINES_AROUND_CLIENTS;
}

static void leave(int number)
{
	leaving = true;
}

static void watch(double interval)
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
		print_table(!on_screen, rows_on_screen());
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

int top_main(int argc, char **argv)
{
	static const struct option known[] = {
		{ "help", no_argument, NULL, 'h' },
		{ "interval", required_argument, NULL, 'i' },
		{ "once", no_argument, NULL, 'o' },
		{},
	};
	double interval = 1;
	bool once = false;
	int option;

	while ((option = next_option(argc, argv, known)) != -1) {
		if (option == 'h')
			return fputs(help, stdout) < 0;
		if (option == 'i')
			interval = option_seconds("top", "--interval");
		once |= option == 'o';
	}
	if (optind < argc)
		usage_error("top", "unexpected argument '%s'", argv[optind]);

	if (once)
		print_table(true, SIZE_MAX);
	else
		watch(interval);
	return ferror(stdout);
}
