// SPDX-License-Identifier: MIT
#include "check/record/session.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "util/clock.h"
#include "util/macros.h"

/* An inherited socket that is connected to the command. */
#define SOCKET_VARIABLE "GEMGL_CHECK_SOCKET"
/* Clear of the numbers that scripts redirect. */
#define LOWEST_INHERITED_SOCKET 100

struct session_file *session;

/* Copies, as the program may change its environment. */
static char folder[PATH_MAX - FILE_NAME_SIZE - 1];
static char server[SERVER_NAME_LENGTH + 1 + SERVER_KEY_LENGTH + 1];
static int inherited_socket = -1;

static int connect_to(struct server_address address)
{
	int fd = address.size ? socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0) :
				-1;

	if (fd >= 0 && connect(fd, &address.any, address.size)) {
		close(fd);
		return -1;
	}
	return fd;
}

/* The program may have closed it, and used its number for something else. */
static bool has_inherited_socket(void)
{
	struct server_address wanted = server_address_abstract(server);
	struct server_address peer = { .size = sizeof(peer.local) };

	return !getpeername(inherited_socket, &peer.any, &peer.size) &&
	       peer.size == wanted.size &&
	       !memcmp(&peer.local, &wanted.local, peer.size);
}

static int connect_to_server(void)
{
	int fd = connect_to(server_address_in_folder(folder));

	if (fd < 0)
		fd = connect_to(server_address_abstract(server));
	if (fd < 0 && has_inherited_socket())
		fd = fcntl(inherited_socket, F_DUPFD_CLOEXEC, 0);
	return fd;
}

static int ask_through(int socket, struct file_request *request)
{
	int ends[2], fd = -1;
	bool sent;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		return -1;
	memcpy(request->key, server + SERVER_NAME_LENGTH + 1,
	       sizeof(request->key));
	sent = request_send(socket, request, ends[1], 0);
	/* Now the wait ends if the command refuses, or is gone. */
	close(ends[1]);
	if (sent)
		fd = request_receive(ends[0], request);
	close(ends[0]);
	return fd;
}

int session_ask(enum question question, char name[FILE_NAME_SIZE],
		uint32_t subject)
{
	struct file_request request = { .question = question,
					.subject = subject };
	int socket = *server ? connect_to_server() : -1, fd;

	if (socket < 0)
		return -1;
	memcpy(request.name, name, sizeof(request.name));
	fd = ask_through(socket, &request);
	close(socket);
	if (fd >= 0)
		memcpy(name, request.name, sizeof(request.name));
	return fd;
}

int session_open_file(char name[FILE_NAME_SIZE])
{
	int fd = session_folder_open(folder, name);

	return fd >= 0 ? fd : session_ask(QUESTION_FILE, name, 0);
}

/*
 * bubblewrap can take away both the folder and the network, but it passes
 * descriptors on. No other program is given one.
 */
static void prepare_for_sandbox(void)
{
	char number[16];
	int fd;

	if (strcmp(program_invocation_short_name, "bwrap") != 0 || !*server ||
	    has_inherited_socket())
		return;
	fd = connect_to(server_address_abstract(server));
	if (fd < 0)
		return;
	inherited_socket = fcntl(fd, F_DUPFD, LOWEST_INHERITED_SOCKET);
	close(fd);
	snprintf(number, sizeof(number), "%d", inherited_socket);
	setenv(SOCKET_VARIABLE, number, 1);
}

static void copy_variable(const char *name, char *to, size_t size)
{
	const char *value = secure_getenv(name);

	if (value && strlen(value) < size)
		stpcpy(to, value);
}

void session_join(void)
{
	const char *socket = secure_getenv(SOCKET_VARIABLE);
	char name[FILE_NAME_SIZE] = SESSION_FILE;
	struct session_file *mapped = MAP_FAILED;
	int fd;

	copy_variable(SESSION_VARIABLE, folder, sizeof(folder));
	copy_variable(SERVER_VARIABLE, server, sizeof(server));
	if (socket)
		inherited_socket = (int)strtol(socket, NULL, 10);
	fd = *folder ? session_open_file(name) : -1;
	if (fd < 0)
		return;
	if (lseek(fd, 0, SEEK_END) == sizeof(*mapped))
		mapped = mmap(NULL, sizeof(*mapped), PROT_READ | PROT_WRITE,
			      MAP_SHARED, fd, 0);
	close(fd);
	if (mapped == MAP_FAILED || mapped->magic != FORMAT_MAGIC)
		return;
	session = mapped;
	prepare_for_sandbox();
	monotonic_ns(); /* The next call may be in a signal handler. */
}

bool session_is_out_of_reach(void)
{
	return *folder && !session;
}

uint64_t session_time_ns(void)
{
	return monotonic_ns() - session->start_ns;
}

void session_mark_unchecked(enum unchecked_cause cause, const char *library)
{
	static _Atomic pid_t marked[UNCHECKED_CAUSES];
	pid_t pid = getpid();
	struct unchecked_mark *mark;
	uint32_t index;

	if (atomic_exchange(&marked[cause], pid) == pid)
		return;
	index = session->unchecked_count++;
	if (index >= ARRAY_SIZE(session->unchecked))
		return;
	mark = &session->unchecked[index];
	mark->cause = cause;
	strncpy(mark->program, program_invocation_short_name,
		sizeof(mark->program) - 1);
	strncpy(mark->library, library ? basename(library) : "",
		sizeof(mark->library) - 1);
	mark->pid = pid;
}

void session_mark_out_of_sight(const char *program, bool may_join)
{
	const size_t room = ARRAY_SIZE(session->out_of_sight);
	const char *name = basename(program);
	uint32_t index = session->out_of_sight_count;

	for (size_t i = 0; i < MIN(index, room); i++)
		if (session->out_of_sight[i].may_join == may_join &&
		    !strncmp(session->out_of_sight[i].program, name,
			     MARK_NAME_SIZE - 1))
			return;
	index = session->out_of_sight_count++;
	if (index >= room)
		return;
	session->out_of_sight[index].may_join = may_join;
	strncpy(session->out_of_sight[index].program, name, MARK_NAME_SIZE - 1);
}
