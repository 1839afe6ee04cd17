// SPDX-License-Identifier: MIT
#include "device/board.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/cancel.h"

static struct board *_Atomic board;
static int board_fd = -1;
static struct stat board_file;

static int make_file(void)
{
	struct rlimit limit;
	int low, fd;

	/* SIGXFSZ must not reach the program. */
	if (getrlimit(RLIMIT_FSIZE, &limit) || limit.rlim_cur < sizeof(*board))
		return -1;
	low = memfd_create(BOARD_NAME, MFD_CLOEXEC | MFD_ALLOW_SEALING);
	if (low < 0)
		return -1;
	/* A program that has closed its output must not print into it. */
	fd = fcntl(low, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
	close(low);
	if (fd >= 0 &&
	    (ftruncate(fd, sizeof(*board)) || fstat(fd, &board_file))) {
		close(fd);
		return -1;
	}
	return fd;
}

struct board *board_open(void)
{
	struct board *mapped;

	if (board)
		return board;
	if (board_fd < 0)
		board_fd = make_file();
	mapped = mmap(NULL, sizeof(*mapped), PROT_READ | PROT_WRITE,
		      board_fd < 0 ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED,
		      board_fd, 0);
	if (mapped == MAP_FAILED)
		return NULL;
	if (board_fd >= 0)
		fcntl(board_fd, F_ADD_SEALS,
		      F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL);
	mapped->magic = BOARD_MAGIC;
	board = mapped;
	return mapped;
}

void board_leave(void)
{
	POSTPONE_CANCELLATION;
	struct stat file;

	if (board)
		munmap(board, sizeof(*board));
	/* The program may have closed it, and used the number again. */
	if (board_fd >= 0 && !fstat(board_fd, &file) &&
	    file.st_dev == board_file.st_dev &&
	    file.st_ino == board_file.st_ino)
		close(board_fd);
	board = NULL;
	board_fd = -1;
}

/* Threads that race may leave it one behind, until the next change. */
void board_show_objects(enum kind kind, const _Atomic uint64_t *count)
{
	struct board *open = board;

	if (open)
		atomic_store_explicit(&open->objects[kind], *count,
				      memory_order_relaxed);
}
