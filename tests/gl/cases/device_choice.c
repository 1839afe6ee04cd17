// SPDX-License-Identifier: MIT
/* GEMGL_DEVICE, GEMGL_VRAM, and what is said when they cannot be followed. */
#include <linux/capability.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <xf86drm.h>

#include "test.h"

static void check_device(const char *kind)
{
	const char *renderer;

	context_create(COMPAT, NULL);
	renderer = strstr((const char *)glGetString(GL_RENDERER), "gemgl");
	CHECK(renderer && strstr(renderer, kind));
	on_kernel = !strcmp(kind, "kernel");
	CHECK_EQ(drm_descriptor() >= 0, on_kernel);
	buffer_delete(paint_create(RED));
	paint_create(GREEN);
	CHECK_HANDLES(1);
}

/* Checks that stderr has @cause, and has it once. */
static void check_said_once(const char *cause)
{
	const char *text = take_stderr(), *found = strstr(text, cause);

	set_step("stderr is \"%s\"", text);
	CHECK(found && strstr(text, "gemgl"));
	CHECK(!strstr(found + 1, cause));
}

static void check_refused(const char *variable, const char *value,
			  const char *cause)
{
	setenv(variable, value, 1);
	CHECK(!context_try_create(COMPAT, NULL));
	CHECK(!context_try_create(ES, NULL));
	CHECK_EQ(gemgl_live_handles(), 0);
	check_said_once(cause);
}

static atomic_bool stop_reading;

static void *read_environment(void *changes)
{
	const char *first = getenv("MESA_LOADER_DRIVER_OVERRIDE");

	while (!stop_reading)
		*(int *)changes += getenv("MESA_LOADER_DRIVER_OVERRIDE") !=
				   first;
	return NULL;
}

TEST(starting_a_display_leaves_the_environment_alone, 0)
{
	pthread_t reader;
	int changes = 0;

	CHECK(!pthread_create(&reader, NULL, read_environment, &changes));
	for (int i = 0; i < 3; i++) {
		CHECK(display_open());
		display_close();
	}
	stop_reading = true;
	CHECK(!pthread_join(reader, NULL));
	CHECK_EQ(changes, 0);

	/* Nor does it put back what the program has taken out. */
	unsetenv("MESA_LOADER_DRIVER_OVERRIDE");
	CHECK(display_open());
	CHECK(!getenv("MESA_LOADER_DRIVER_OVERRIDE"));
}

TEST(no_primary_node_stays_open, EVERY_API | KERNEL_ONLY)
{
	for (int descriptor = 0; descriptor < 64; descriptor++)
		CHECK(drmGetNodeTypeFromFd(descriptor) != DRM_NODE_PRIMARY);
}

TEST(the_surfaceless_display_is_not_the_devices, 0)
{
	PFNEGLQUERYDEVICESEXTPROC query_devices =
		(void *)eglGetProcAddress("eglQueryDevicesEXT");
	const EGLAttrib none[] = { EGL_NONE };
	EGLDeviceEXT device;
	EGLint count;

	CHECK(display_open() && query_devices(1, &device, &count));
	CHECK(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, NULL) !=
	      display);
	CHECK(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, none) !=
	      display);
	setenv("EGL_PLATFORM", "surfaceless", 1);
	CHECK(eglGetDisplay(EGL_DEFAULT_DISPLAY) == display);
}

static const char *find_render_node(void)
{
	static char path[32];

	for (int minor = 128; minor < 192; minor++) {
		drmVersion *version;
		bool found;
		FILE *node;

		snprintf(path, sizeof(path), "/dev/dri/renderD%d", minor);
		node = fopen(path, "r+e");
		if (!node)
			continue;
		version = drmGetVersion(fileno(node));
		found = version && !strcmp(version->name, "gemgl");
		drmFreeVersion(version);
		fclose(node);
		if (found)
			return path;
	}
	FAIL("gemgl has no render node");
}

/* For this process alone, the node is there and nobody may open it. */
static void forbid_render_node(void)
{
	struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3,
						   0 };
	struct __user_cap_data_struct none[2] = { 0 };
	const char *path = find_render_node();
	struct stat node;

	CHECK(!stat(path, &node) && !unshare(CLONE_NEWNS));
	CHECK(!mount("none", "/", NULL, MS_REC | MS_PRIVATE, NULL));
	CHECK(!mount("none", "/dev/dri", "tmpfs", 0, NULL));
	CHECK(!mknod(path, S_IFCHR, node.st_rdev));
	CHECK(!syscall(SYS_capset, &header, none));
}

TEST(embedded_when_asked_for, 0)
{
	setenv("GEMGL_DEVICE", "embedded", 1);
	check_device("embedded");
}

TEST(kernel_when_asked_for, KERNEL_ONLY)
{
	check_device("kernel");
}

TEST(kernel_by_path, KERNEL_ONLY)
{
	setenv("GEMGL_DEVICE", find_render_node(), 1);
	check_device("kernel");
}

TEST(the_default_takes_the_kernel_device, KERNEL_ONLY)
{
	unsetenv("GEMGL_DEVICE");
	check_device("kernel");
}

TEST(auto_falls_back_quietly_without_the_module, WITHOUT_MODULE)
{
	setenv("GEMGL_DEVICE", "auto", 1);
	check_device("embedded");
}

TEST(auto_says_once_why_it_cannot_open_the_device, KERNEL_ONLY)
{
	setenv("GEMGL_DEVICE", "auto", 1);
	forbid_render_node();
	check_device("embedded");
	context_create(ES, NULL);
	check_said_once("Permission denied");
}

TEST(kernel_does_not_fall_back, KERNEL_ONLY)
{
	forbid_render_node();
	check_refused("GEMGL_DEVICE", "kernel", "Permission denied");
}

TEST(a_missing_module_is_explained, WITHOUT_MODULE)
{
	check_refused("GEMGL_DEVICE", "kernel", "modprobe");
}

TEST(a_missing_path_is_explained, 0)
{
	check_refused("GEMGL_DEVICE", "/dev/dri/absent", "No such file");
}

TEST(another_kind_of_device_is_explained, 0)
{
	check_refused("GEMGL_DEVICE", "/dev/null", "/dev/null");
}

TEST(an_unknown_word_gets_the_choices, 0)
{
	check_refused("GEMGL_DEVICE", "kernal", "embedded");
}

TEST(a_bad_size_is_explained, 0)
{
	check_refused("GEMGL_VRAM", "plenty", "plenty");
}

TEST(every_egl_device_works, 0)
{
	PFNEGLQUERYDEVICESEXTPROC query_devices =
		(PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress(
			"eglQueryDevicesEXT");
	EGLDeviceEXT devices[8];
	EGLint count = 0;

	CHECK(query_devices(ARRAY_SIZE(devices), devices, &count) && count);
	for (EGLint i = 0; i < count; i++) {
		set_step("device %d of %d", i, count);
		display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT,
						devices[i], NULL);
		CHECK(display);
		check_device(on_kernel ? "kernel" : "embedded");
		display_close();
	}
}
