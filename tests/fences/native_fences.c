// SPDX-License-Identifier: MIT
/*
 * The rules of EGL_ANDROID_native_fence_sync, on the kernel device. With the
 * argument "offered" it only prints what the display makes of the extension.
 */
#include <GL/gl.h>
#include <dirent.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/resource.h>

#include "native.h"
#include "readback.h"
#include "tap.h"

#define MS 1000000ull

static EGLDisplay display;
static EGLContext context;

static void make_current(EGLContext current)
{
	MUST(eglMakeCurrent(display, NULL, NULL, current));
}

static void start(void)
{
	display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL,
					NULL);
	MUST(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
	context = eglCreateContext(display, EGL_NO_CONFIG_KHR, NULL, NULL);
	MUST(context);
	make_current(context);
}

static int times_offered(void)
{
	const char *rest = eglQueryString(display, EGL_EXTENSIONS);
	int count = 0;

	while ((rest = strstr(rest, "EGL_ANDROID_native_fence_sync"))) {
		count++;
		rest++;
	}
	return count;
}

static int open_files(void)
{
	DIR *folder = opendir("/proc/self/fd");
	int count = 0;

	MUST(folder);
	while (readdir(folder))
		count++;
	closedir(folder);
	return count;
}

static bool is_open(int fd)
{
	return fcntl(fd, F_GETFD) >= 0;
}

static bool is_readable(int fd)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, 0) == 1;
}

static EGLAttrib attribute(EGLSync sync, EGLint name)
{
	EGLAttrib value = 0;
	EGLint narrow = 0;

	MUST(eglGetSyncAttrib(display, sync, name, &value));
	MUST(EXTENSION(PFNEGLGETSYNCATTRIBKHRPROC,
		       eglGetSyncAttribKHR)(display, sync, name, &narrow));
	MUST(narrow == value || name == EGL_SYNC_STATUS);
	return value;
}

static bool failed_with(bool failed, EGLint error)
{
	EGLint raised = eglGetError();

	if (raised != error)
		tap_note("the error is %#x", raised);
	return failed && raised == error;
}

static void from_rendering(void)
{
	EGLSync sync = eglCreateSync(display, NATIVE, NULL);
	int first, second;

	tap_check(attribute(sync, EGL_SYNC_TYPE) == NATIVE &&
			  attribute(sync, EGL_SYNC_CONDITION) ==
				  EGL_SYNC_PRIOR_COMMANDS_COMPLETE,
		  "a fence from rendering has its type and condition");
	glFlush();
	first = native_dup(display, sync);
	second = native_dup(display, sync);
	tap_check(first >= 0 && second >= 0 && first != second &&
			  fcntl(first, F_GETFD) == FD_CLOEXEC,
		  "each dup is a new descriptor, which closes on exec");
	tap_check(eglClientWaitSync(display, sync, 0, EGL_FOREVER) ==
				  EGL_CONDITION_SATISFIED &&
			  attribute(sync, EGL_SYNC_STATUS) == EGL_SIGNALED &&
			  eglWaitSync(display, sync, 0),
		  "it can be waited for");
	close(first);
	eglDestroySync(display, sync);
	tap_check(fence_status(second) == 1,
		  "a dup is a signalled sync file, and outlives the fence");

	sync = native_fence(display, second);
	tap_check(attribute(sync, EGL_SYNC_STATUS) == EGL_SIGNALED,
		  "it can be imported again");
	eglDestroySync(display, sync);
}

static void held_back(void)
{
	struct gate gate = make_gate(0);
	EGLSync sync = native_fence(display, gate.sync_file);
	int copy = native_dup(display, sync);
	double start = seconds();
	EGLint result;

	tap_check(attribute(sync, EGL_SYNC_TYPE) == NATIVE &&
			  attribute(sync, EGL_SYNC_CONDITION) ==
				  EGL_SYNC_NATIVE_FENCE_SIGNALED_ANDROID,
		  "an imported fence has its type and condition");
	tap_check(attribute(sync, EGL_SYNC_STATUS) == EGL_UNSIGNALED &&
			  eglClientWaitSync(display, sync, 0, 0) ==
				  EGL_TIMEOUT_EXPIRED &&
			  copy >= 0 && !is_readable(copy),
		  "one that is held back is unsignalled, and so is its dup");
	interrupt_every(10);
	result = eglClientWaitSync(display, sync, EGL_SYNC_FLUSH_COMMANDS_BIT,
				   100 * MS);
	interrupt_every(0);
	tap_check(result == EGL_TIMEOUT_EXPIRED && seconds() - start >= 0.1,
		  "a wait lasts for its whole timeout, through signals");
	close(gate.client);
	tap_check(attribute(sync, EGL_SYNC_STATUS) == EGL_SIGNALED &&
			  is_readable(copy),
		  "both follow the sync file");
	tap_check(is_open(gate.sync_file) && eglDestroySync(display, sync) &&
			  !is_open(gate.sync_file) && is_open(copy),
		  "the fence owns the descriptor, and closes it at its end");
	close(copy);
}

struct opener {
	struct gate gate;
	atomic_bool opened;
};

static void *open_later(void *data)
{
	struct opener *opener = data;

	usleep(100000);
	opener->opened = true;
	close(opener->gate.client);
	return NULL;
}

static bool holds(bool (*wait)(EGLSync sync))
{
	struct opener opener = { .gate = make_gate(0) };
	EGLSync sync = native_fence(display, opener.gate.sync_file);
	pthread_t thread;
	bool held;

	MUST(sync && !pthread_create(&thread, NULL, open_later, &opener));
	held = wait(sync) && opener.opened;
	pthread_join(thread, NULL);
	eglDestroySync(display, sync);
	return held;
}

static bool in_client(EGLSync sync)
{
	return eglClientWaitSync(display, sync, 0, EGL_FOREVER) ==
	       EGL_CONDITION_SATISFIED;
}

static bool with_no_context(EGLSync sync)
{
	bool done;

	make_current(EGL_NO_CONTEXT);
	done = EXTENSION(PFNEGLCLIENTWAITSYNCKHRPROC, eglClientWaitSyncKHR)(
		       display, sync, 0, EGL_FOREVER - 1) ==
	       EGL_CONDITION_SATISFIED;
	make_current(context);
	return done;
}

static bool in_server(EGLSync sync)
{
	bool done = eglWaitSync(display, sync, 0);

	glFinish();
	return done;
}

static void *wait_in_thread(void *sync)
{
	return in_client(sync) ? sync : NULL;
}

static bool some_thread_polls(void)
{
	char path[300], *where;
	DIR *tasks = opendir("/proc/self/task");
	const struct dirent *task;
	bool found = false;

	MUST(tasks);
	while (!found && (task = readdir(tasks))) {
		if (task->d_name[0] == '.')
			continue;
		snprintf(path, sizeof(path), "/proc/self/task/%s/wchan",
			 task->d_name);
		where = read_text(path);
		found = strstr(where, "poll");
		free(where);
	}
	closedir(tasks);
	return found;
}

static void destroyed_under_a_wait(void)
{
	struct gate gate = make_gate(0);
	EGLSync sync = native_fence(display, gate.sync_file);
	pthread_t thread;
	void *result;
	bool kept;

	MUST(!pthread_create(&thread, NULL, wait_in_thread, sync));
	MUST(EVENTUALLY(some_thread_polls()));
	kept = eglDestroySync(display, sync) && is_open(gate.sync_file);
	close(gate.client);
	pthread_join(thread, &result);
	tap_check(
		kept && result && !is_open(gate.sync_file),
		"a fence that is destroyed under a wait lasts until that ends");
}

static void refused_creations(void)
{
	struct gate gate = make_gate(0);
	const EGLAttrib good[] = { NATIVE_FD, gate.sync_file, EGL_NONE };
	const EGLAttrib extra[] = { NATIVE_FD, gate.sync_file, EGL_SYNC_STATUS,
				    EGL_SIGNALED, EGL_NONE };
	const EGLAttrib bad_fds[] = { -2, 999, gate.client,
				      gate.sync_file + (1ll << 32) };

	tap_check(failed_with(!eglCreateSync(display, NATIVE, extra),
			      EGL_BAD_ATTRIBUTE),
		  "another attribute is refused");
	tap_check(failed_with(!eglCreateSync(display, EGL_SYNC_FENCE, good),
			      EGL_BAD_ATTRIBUTE),
		  "a plain fence takes no descriptor");
	for (size_t i = 0; i < sizeof(bad_fds) / sizeof(*bad_fds); i++)
		tap_check(failed_with(!eglCreateSync(display, NATIVE,
						     (EGLAttrib[]){ NATIVE_FD,
								    bad_fds[i],
								    EGL_NONE }),
				      EGL_BAD_ATTRIBUTE),
			  "%lld is no sync file", (long long)bad_fds[i]);
	tap_check(failed_with(!eglCreateSync(&gate, NATIVE, good),
			      EGL_BAD_DISPLAY),
		  "a fence needs a display");
	make_current(EGL_NO_CONTEXT);
	tap_check(failed_with(!eglCreateSync(display, NATIVE, good),
			      EGL_BAD_MATCH),
		  "and a context");
	make_current(context);
	tap_check(!close(gate.sync_file) && !close(gate.client),
		  "after a refusal the descriptor is still the caller's");
}

static bool dup_fails_without_descriptors(EGLSync sync)
{
	struct rlimit limit;
	bool failed;

	MUST(!getrlimit(RLIMIT_NOFILE, &limit));
	MUST(!setrlimit(RLIMIT_NOFILE, &(struct rlimit){ 0, limit.rlim_max }));
	failed = failed_with(native_dup(display, sync) == NO_FD, EGL_BAD_ALLOC);
	MUST(!setrlimit(RLIMIT_NOFILE, &limit));
	return failed && !close(native_dup(display, sync));
}

static void refused_uses(void)
{
	EGLSync plain = eglCreateSync(display, EGL_SYNC_FENCE, NULL);
	EGLSync sync = native_fence(display, NO_FD);
	EGLAttrib value = 7;

	tap_check(
		failed_with(!eglGetSyncAttrib(display, sync, NATIVE_FD, &value),
			    EGL_BAD_ATTRIBUTE) &&
			value == 7,
		"the descriptor cannot be queried");
	tap_check(failed_with(!eglWaitSync(display, sync, 1),
			      EGL_BAD_PARAMETER),
		  "a server wait has no flags");
	tap_check(failed_with(native_dup(display, plain) == NO_FD,
			      EGL_BAD_PARAMETER),
		  "a plain fence has no dup");
	tap_check(dup_fails_without_descriptors(sync),
		  "a dup fails while no descriptor is free, and then works");
	eglDestroySync(display, plain);
	eglDestroySync(display, sync);
	tap_check(failed_with(native_dup(display, sync) == NO_FD,
			      EGL_BAD_PARAMETER),
		  "a destroyed fence has no dup");
}

static void terminated(void)
{
	struct gate gate = make_gate(0);
	int before = open_files();

	for (int i = 0; i < 100; i++)
		MUST(native_fence(display, dup(gate.sync_file)));
	make_current(EGL_NO_CONTEXT);
	eglTerminate(display);
	tap_check(open_files() <= before,
		  "eglTerminate closes the fences' descriptors");
}

int main(int argc, char **argv)
{
	int files;

	start();
	if (argc > 1) {
		EGLSync sync = native_fence(display, NO_FD);

		printf("offered %d, made %d, error %#x\n", times_offered(),
		       !!sync, eglGetError());
		return 0;
	}
	MUST(tap_check(times_offered() == 1, "the display has the extension"));
	files = open_files();
	from_rendering();
	held_back();
	tap_check(holds(in_client), "a held fence holds a client wait");
	tap_check(holds(with_no_context), "also one with no context");
	tap_check(holds(in_server), "and the commands after a server wait");
	destroyed_under_a_wait();
	refused_creations();
	refused_uses();
	tap_check(open_files() == files, "no descriptor has leaked");
	terminated();
	return tap_finish();
}
