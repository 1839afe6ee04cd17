// SPDX-License-Identifier: MIT
/*
 * A program that is started without our variables cannot tell the command
 * anything, so its parent does. This may run in the child of a vfork().
 */
#include <spawn.h>
#include <string.h>
#include <unistd.h>

#include "check/bypass.h"
#include "check/interpose.h"
#include "check/record/session.h"

DEFINE_NEXT(execv)
DEFINE_NEXT(execve)
DEFINE_NEXT(execvp)
DEFINE_NEXT(execvpe)
DEFINE_NEXT(posix_spawn)
DEFINE_NEXT(posix_spawnp)

static bool has_variable(char *const *variables, const char *start,
			 const char *part)
{
	for (; variables && *variables; variables++)
		if (!strncmp(*variables, start, strlen(start)))
			return strstr(*variables, part);
	return false;
}

static void will_start(const char *program, char *const *variables)
{
	bool has_session = has_variable(variables, SESSION_VARIABLE "=", "/");
	bool may_join =
		has_session &&
		has_variable(variables, "GEMGL_OBSERVER=", "/") &&
		has_variable(variables, "__EGL_VENDOR_LIBRARY_FILENAMES=", "/");

	if (!session ||
	    (has_session &&
	     has_variable(variables, "LD_PRELOAD=", "libgemgl-check")))
		return;
	/* Some callers try each folder of PATH in turn. */
	if (!strchr(program, '/') || !access(program, X_OK))
		session_mark_out_of_sight(program, may_join);
}

static void will_become(const char *program, char *const *variables)
{
	bypass_finish();
	will_start(program, variables);
}

PUBLIC int execv(const char *path, char *const argv[])
{
	will_become(path, environ);
	return next_execv()(path, argv);
}

PUBLIC int execve(const char *path, char *const argv[], char *const envp[])
{
	will_become(path, envp);
	return next_execve()(path, argv, envp);
}

PUBLIC int execvp(const char *file, char *const argv[])
{
	will_become(file, environ);
	return next_execvp()(file, argv);
}

PUBLIC int execvpe(const char *file, char *const argv[], char *const envp[])
{
	will_become(file, envp);
	return next_execvpe()(file, argv, envp);
}

PUBLIC int posix_spawn(pid_t *pid, const char *path,
		       const posix_spawn_file_actions_t *actions,
		       const posix_spawnattr_t *attributes, char *const argv[],
		       char *const envp[])
{
	will_start(path, envp);
	return next_posix_spawn()(pid, path, actions, attributes, argv, envp);
}

PUBLIC int posix_spawnp(pid_t *pid, const char *file,
			const posix_spawn_file_actions_t *actions,
			const posix_spawnattr_t *attributes, char *const argv[],
			char *const envp[])
{
	will_start(file, envp);
	return next_posix_spawnp()(pid, file, actions, attributes, argv, envp);
}
