// SPDX-License-Identifier: MIT
/* How processes begin and end, and how long they may run. */
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "scenario.h"

static GLuint at_exit, in_destructor;

static void delete_at_exit(void)
{
	glDeleteBuffers(1, &at_exit);
}

__attribute__((destructor)) static void delete_in_destructor(void)
{
	if (in_destructor)
		glDeleteBuffers(1, &in_destructor);
}

SCENARIO(late_deletes)
{
	at_exit = make_buffer(64);
	in_destructor = make_buffer(64);
	atexit(delete_at_exit);
}

SCENARIO(ending)
{
	GLuint buffer = make_buffer(777); /* @ending */

	if (!bad)
		glDeleteBuffers(1, &buffer);
	if (!strcmp(argument, "_exit"))
		_exit(3);
	if (!strcmp(argument, "exec"))
		execlp("sh", "sh", "-c", "exit 3", NULL);
	if (!strcmp(argument, "kill"))
		raise(SIGKILL);
	/* Says that it has begun, and goes on until its input ends. */
	puts("ready");
	fflush(stdout);
	while (getchar() != EOF)
		;
}

SCENARIO(forks)
{
	GLuint buffer = make_buffer(64);
	char *pointer = glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY);
	int status;

	for (int i = 0; i < 2; i++) {
		if (!fork()) {
			pointer[0] = 1;
			if (i)
				execlp("true", "true", NULL);
			_exit(0);
		}
		REQUIRE(wait(&status) > 0 && !status);
	}
	if (!bad)
		glDeleteBuffers(1, &buffer);
}

static void cycle(long count, long map_every)
{
	for (long i = 0; i < count; i++) {
		GLuint buffer = make_buffer(64);

		if (i % map_every == 0) {
			char label[32];

			snprintf(label, sizeof(label), "cycle %ld", i);
			set_label(buffer, label);
			REQUIRE(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY));
		}
		glDeleteBuffers(1, &buffer);
	}
}

static void *cycle_in_own_group(void *bad)
{
	make_current(make_context(NULL, false));
	cycle(2000, 10);
	if (bad)
		make_buffer(10); /* @thread-leak */
	make_current(NULL);
	return NULL;
}

SCENARIO(threads)
{
	pthread_t workers[4];

	for (int i = 0; i < 4; i++)
		REQUIRE(!pthread_create(&workers[i], NULL, cycle_in_own_group,
					bad ? workers : NULL));
	for (int i = 0; i < 4; i++)
		pthread_join(workers[i], NULL);
}

static long resident_kib(void)
{
	FILE *statm = fopen("/proc/self/statm", "r");
	char line[128];

	REQUIRE(statm && fgets(line, sizeof(line), statm));
	fclose(statm);
	return strtol(line + strcspn(line, " "), NULL, 10) * getpagesize() /
	       1024;
}

/* Prints the resident size once every ring is full, and at the end. */
SCENARIO(churn)
{
	const long warm_up = 150000;
	GLuint first = make_buffer(64);

	glDeleteBuffers(1, &first);
	cycle(warm_up, 32);
	printf("%ld\n", resident_kib());
	cycle(strtol(argument, NULL, 10) - warm_up, 32);
	printf("%ld\n", resident_kib());
	if (bad)
		glDeleteBuffers(1, &first); /* @long-after */
}
