/* SPDX-License-Identifier: MIT */
/*
 * How a process in a sandbox gets the files of a session folder that it cannot
 * see or write to. It sends the command a datagram with a socket attached, and
 * the open file comes back on that socket. The folder itself is never handed
 * over, since ".." would lead out of the sandbox.
 *
 * Any process asks its other questions in the same way.
 */
#ifndef GEMGL_LEDGER_REQUEST_H
#define GEMGL_LEDGER_REQUEST_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>
#include <sys/un.h>

/* The command's abstract socket, a colon, and the key. */
#define SERVER_VARIABLE "GEMGL_CHECK_SERVER"
#define SERVER_NAME_LENGTH 22
#define SERVER_KEY_LENGTH 32
/* Its socket in the folder, which can be reached from another network. */
#define SERVER_FILE "socket"

#define FILE_NAME_SIZE 16

/* A descriptor is the answer, and none is a no. */
enum question {
	QUESTION_FILE, /* Opens it. */
	/* Is it to stop for the findings of this ledger, up to the subject? */
	QUESTION_BREAK,
	/* Gives a file with the subject's struct gemgl_span_verdict, and its text. */
	QUESTION_SPAN,
};

struct file_request {
	/* Any user can reach an abstract socket. Ours know this. */
	char key[SERVER_KEY_LENGTH];
	/* NEW_LEDGER asks for a new file, and the answer has its name. */
	char name[FILE_NAME_SIZE];
	uint32_t question;
	uint32_t subject; /* A record of the ledger that is named. */
};

struct server_address {
	union {
		struct sockaddr any;
		struct sockaddr_un local;
	};
	socklen_t size; /* 0 if the path is too long for a socket. */
};

struct server_address server_address_abstract(const char *name);
struct server_address server_address_in_folder(const char *folder);

/* Opens a file of @folder. For NEW_LEDGER it makes one, and changes @name. */
int session_folder_open(const char *folder, char name[FILE_NAME_SIZE]);

/* Both ways, a message is a request and a descriptor. These are signal-safe. */
bool request_send(int socket, const struct file_request *request, int fd,
		  int flags);
/* The descriptor, or -1 and errno: EBADMSG if something else came. */
int request_receive(int socket, struct file_request *request);

#endif
