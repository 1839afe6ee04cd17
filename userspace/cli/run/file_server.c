// SPDX-License-Identifier: MIT
#include "cli/run/file_server.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/random.h>
#include <unistd.h>

#include "cli/run/launch.h"
#include "cli/support/status.h"
#include "cli/support/support.h"
#include "ledger/request.h"
#include "ledger/session.h"

/* So that a flood of requests cannot keep signals from the program. */
#define REQUESTS_AT_ONCE 256

static struct session *session;
static char *variable; /* The value of SERVER_VARIABLE. */
static int sockets[2] = { -1, -1 };

/* If that fails, a process that needed the socket says so itself. */
static int listen_at(struct server_address address)
{
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	if (fd >= 0 &&
	    (!address.size || bind(fd, &address.any, address.size) ||
	     fcntl(fd, F_SETOWN, getpid()) || fcntl(fd, F_SETSIG, SIGCHLD) ||
	     fcntl(fd, F_SETFL, O_NONBLOCK | O_ASYNC))) {
		close(fd);
		return -1;
	}
	return fd;
}

void file_server_start(struct session *served)
{
	uint64_t random[3];

	if (getentropy(random, sizeof(random)))
		die(EXIT_GEMGL_FAILED, "cannot get random bytes: %m");
	session = served;
	variable = xasprintf("gemgl-%016" PRIx64 ":%016" PRIx64 "%016" PRIx64,
			     random[0], random[1], random[2]);
	launch_set(SERVER_VARIABLE, variable);
	sockets[0] = listen_at(server_address_in_folder(session->folder));
	sockets[1] = listen_at(server_address_abstract(variable));
}

static bool is_allowed(const struct file_request *request)
{
	const char *name = request->name;

	return !memcmp(request->key, variable + SERVER_NAME_LENGTH + 1,
		       SERVER_KEY_LENGTH) &&
	       !strchr(name, '/') &&
	       (!strcmp(name, SESSION_FILE) ||
		!strncmp(name, LEDGER_PREFIX, strlen(LEDGER_PREFIX)));
}

/* The descriptor to send back, or -1. */
static int answer(struct file_request *request)
{
	switch (request->question) {
	case QUESTION_FILE:
		return session_folder_open(session->folder, request->name);
	case QUESTION_BREAK:
		return session_breaks(session, request->name,
				      request->subject) ?
			       eventfd(0, EFD_CLOEXEC) :
			       -1;
	case QUESTION_SPAN:
		return session_judge_span(session, request->name,
					  request->subject);
	default:
		return -1;
	}
}

/* False if no request was waiting. Closing the way back says no. */
static bool answer_one(int socket)
{
	struct file_request request;
	int way_back = request_receive(socket, &request), file = -1;

	if (way_back < 0)
		return errno == EBADMSG;
	if (is_allowed(&request))
		file = answer(&request);
	if (file >= 0) {
		request_send(way_back, &request, file, MSG_DONTWAIT);
		close(file);
	}
	close(way_back);
	return true;
}

void file_server_answer(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(sockets); i++)
		for (int left = REQUESTS_AT_ONCE;
		     left && sockets[i] >= 0 && answer_one(sockets[i]); left--)
			;
}

void file_server_stop(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(sockets); i++) {
		if (sockets[i] >= 0)
			close(sockets[i]);
		sockets[i] = -1;
	}
	free(variable);
	variable = NULL;
}
