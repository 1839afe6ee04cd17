/* SPDX-License-Identifier: MIT */
/* The command's end of ledger/request.h. */
#ifndef GEMGL_CLI_RUN_FILE_SERVER_H
#define GEMGL_CLI_RUN_FILE_SERVER_H

#include "cli/run/session.h"

/*
 * A process serves one folder at a time. Starting names the server in the
 * environment. SIGCHLD then also says that a request is waiting.
 */
void file_server_start(struct session *served);
/* Never waits. */
void file_server_answer(void);
void file_server_stop(void);

#endif
