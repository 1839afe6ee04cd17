/* SPDX-License-Identifier: MIT */
/* This process's way to the command: the session and its folder. */
#ifndef GEMGL_CHECK_RECORD_SESSION_H
#define GEMGL_CHECK_RECORD_SESSION_H

#include "ledger/request.h"
#include "ledger/session.h"

/* NULL unless this process runs under a `gemgl run` that is still there. */
extern struct session_file *session;

void session_join(void);
/* A session was named in the environment, but could not be joined. */
bool session_is_out_of_reach(void);
uint64_t session_time_ns(void);

/* Waits for the command's answer: a descriptor, or -1. Signal-safe. */
int session_ask(enum question question, char name[FILE_NAME_SIZE],
		uint32_t subject);
/* session_folder_open(), through the command if need be. */
int session_open_file(char name[FILE_NAME_SIZE]);

/* Has the report name this process, once for each cause. Signal-safe. */
void session_mark_unchecked(enum unchecked_cause cause, const char *library);
/* Tells of a program that is being started without our variables. */
void session_mark_out_of_sight(const char *program, bool may_join);

#endif
