// SPDX-License-Identifier: MIT
/* Fork, exec, exit and kill. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "test.h"

/* llvmpipe's threads do not survive a fork, and it would wait for them. */
static void create_context_without_threads(void)
{
	setenv("LP_NUM_THREADS", "0", 1);
	setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
	context_create(COMPAT, NULL);
}

static void check_parent_unharmed_by(void (*child_work)(GLuint name))
{
	GLuint name;
	pid_t child;

	create_context_without_threads();
	name = paint_create(GREEN);
	child = fork();
	if (!child) {
		child_work(name);
		exit(EXIT_SUCCESS);
	}
	check_child(child);
	CHECK_HANDLES(1);
	CHECK(!on_kernel || kernel_has_handle(gemgl_buffer_handle(name)));
	paint_create(RED);
	CHECK_EQ(route_paint(BY_VERTICES, name), GREEN);
}

static void do_nothing(GLuint name)
{
}

static void tear_down(GLuint name)
{
	buffer_delete(name);
	display_close();
}

TEST(a_childs_exit_closes_nothing, 0)
{
	check_parent_unharmed_by(do_nothing);
}

TEST(a_childs_cleanup_closes_nothing, 0)
{
	check_parent_unharmed_by(tear_down);
}

static void draw_in_a_new_context(GLuint name)
{
	context_create(CORE, NULL);
	CHECK_EQ(route_paint(BY_VERTICES, paint_create(BLUE)), BLUE);
}

TEST(a_child_can_make_its_own_context, 0)
{
	check_parent_unharmed_by(draw_in_a_new_context);
}

TEST(the_device_is_closed_on_exec, CORE | KERNEL_ONLY)
{
	CHECK_EQ(fcntl(drm_descriptor(), F_GETFD), FD_CLOEXEC);
}

TEST(exit_with_a_context_current_and_a_draw_queued, 0)
{
	pid_t child = fork();

	if (!child) {
		context_create(CORE, NULL);
		draw_writing_to(paint_create(RED), GREEN);
		exit(EXIT_SUCCESS);
	}
	check_child(child);
}

TEST(a_kill_releases_everything, KERNEL_ONLY)
{
	pid_t child = fork();
	uint64_t used;
	int status;

	CHECK(child >= 0);
	if (!child) {
		context_create(CORE, NULL);
		buffer_create(GL_ARRAY_BUFFER, 5 * MIB, NULL);
		raise(SIGSTOP);
		_exit(EXIT_FAILURE);
	}
	context_create(CORE, NULL);
	CHECK(waitpid(child, &status, WUNTRACED) == child);
	used = kernel_vram_used();
	CHECK(!kill(child, SIGKILL) && waitpid(child, &status, 0) == child);
	CHECK_EQ(used - kernel_vram_used(), 5 * MIB);
}
