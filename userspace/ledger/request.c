// SPDX-License-Identifier: MIT
#include "ledger/request.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ledger/session.h"

#define PATH_OFFSET offsetof(struct sockaddr_un, sun_path)

union control {
	struct cmsghdr head;
	char room[CMSG_SPACE(sizeof(int))];
};

struct server_address server_address_abstract(const char *name)
{
	struct server_address address = {
		.local.sun_family = AF_UNIX,
		.size = PATH_OFFSET + 1 + SERVER_NAME_LENGTH,
	};

	memcpy(address.local.sun_path + 1, name, SERVER_NAME_LENGTH);
	return address;
}

struct server_address server_address_in_folder(const char *folder)
{
	struct server_address address = { .local.sun_family = AF_UNIX };
	size_t size = strlen(folder) + sizeof("/" SERVER_FILE);

	if (size <= sizeof(address.local.sun_path)) {
		stpcpy(stpcpy(address.local.sun_path, folder), "/" SERVER_FILE);
		address.size = PATH_OFFSET + size;
	}
	return address;
}

int session_folder_open(const char *folder, char name[FILE_NAME_SIZE])
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	if (strcmp(name, NEW_LEDGER) != 0)
		return open(path, O_RDWR | O_CLOEXEC | O_NOFOLLOW);
	fd = mkostemp(path, O_CLOEXEC);
	if (fd >= 0)
		memcpy(name, strrchr(path, '/') + 1, sizeof(NEW_LEDGER));
	return fd;
}

bool request_send(int socket, const struct file_request *request, int fd,
		  int flags)
{
	union control control = {};
	struct iovec data = { (void *)request, sizeof(*request) };
	const struct msghdr message = { .msg_iov = &data,
					.msg_iovlen = 1,
					.msg_control = &control,
					.msg_controllen = sizeof(control) };

	control.head.cmsg_len = CMSG_LEN(sizeof(fd));
	control.head.cmsg_level = SOL_SOCKET;
	control.head.cmsg_type = SCM_RIGHTS;
	memcpy(CMSG_DATA(&control.head), &fd, sizeof(fd));
	return TEMP_FAILURE_RETRY(
		       sendmsg(socket, &message, flags | MSG_NOSIGNAL)) > 0;
}

int request_receive(int socket, struct file_request *request)
{
	union control control = {};
	struct iovec data = { request, sizeof(*request) };
	/* Without the padding, in which a second descriptor would fit. */
	struct msghdr message = { .msg_iov = &data,
				  .msg_iovlen = 1,
				  .msg_control = &control,
				  .msg_controllen = CMSG_LEN(sizeof(int)) };
	ssize_t size =
		TEMP_FAILURE_RETRY(recvmsg(socket, &message, MSG_CMSG_CLOEXEC));
	int fd = -1;

	if (size < 0)
		return -1;
	if (control.head.cmsg_type == SCM_RIGHTS &&
	    control.head.cmsg_len == CMSG_LEN(sizeof(fd)))
		memcpy(&fd, CMSG_DATA(&control.head), sizeof(fd));
	if (fd >= 0 && size == sizeof(*request) &&
	    memchr(request->name, 0, sizeof(request->name)))
		return fd;
	if (fd >= 0)
		close(fd);
	errno = EBADMSG;
	return -1;
}
