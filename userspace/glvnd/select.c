// SPDX-License-Identifier: MIT
/* Loading the library selects it: libglvnd reads its variables later. */
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "renderer/log.h"
#include "renderer/renaming.h"
#include "util/complain.h"
#include "util/environment.h"
#include "util/macros.h"

/* The path of a file in the private folder, which is beside the library. */
static bool private_path(const char *file, char path[PATH_MAX])
{
	char linked[PATH_MAX];
	Dl_info library;
	size_t used;

	if (!dladdr(private_path, &library) ||
	    !realpath(library.dli_fname, linked))
		return false;
	used = strrchr(linked, '/') - linked;
	return (size_t)snprintf(linked + used, PATH_MAX - used, "/gemgl/%s",
				file) < PATH_MAX - used &&
	       realpath(linked, path) && !access(path, R_OK);
}

static bool is_glx_shim_findable(const char *shim)
{
	const char *search = getenv("LD_LIBRARY_PATH");
	size_t length = strrchr(shim, '/') - shim;

	return search && !strncmp(search, shim, length) &&
	       (!search[length] || search[length] == ':');
}

__attribute__((constructor)) static void select_gemgl(void)
{
	char path[PATH_MAX];

	mesa_select_software();
	mesa_select_name_reuse();
	/* Any call of GLX may be the one that sets its display up. */
	mesa_log_hush();

	if (!private_path("egl_vendor.json", path)) {
		complain(
			"gemgl/egl_vendor.json is not beside libgemgl.so.0; install it again");
		return;
	}
	environment_set("__EGL_VENDOR_LIBRARY_FILENAMES", path);

	/* libGLX opens its vendor by name, and finds one that is loaded. */
	if (private_path("libGLX_gemgl.so.0", path) &&
	    (is_glx_shim_findable(path) || dlopen(path, RTLD_LAZY)))
		environment_set("__GLX_VENDOR_LIBRARY_NAME", "gemgl");
}
