// SPDX-License-Identifier: MIT
/*
 * The device that programs see is Mesa's software one. On the kernel device it
 * takes the node names of Mesa's DRM device for the same GPU, which stays hidden.
 */
#define EGL_NO_X11
#include "glvnd/egl_devices.h"

#include <EGL/eglext.h>
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "device/device.h"
#include "device/probe.h"
#include "gl/context.h"
#include "glvnd/egl_errors.h"

#define MAX_DEVICES 80
#define EXTENSIONS_WITH_NODES \
	"EGL_MESA_device_software EGL_EXT_device_drm_render_node EGL_EXT_device_drm"

static __typeof__(((__EGLapiImports *)0)->getPlatformDisplay) mesa_get_display;
static const char *mesa_platforms;
static struct {
	PFNEGLQUERYDEVICESEXTPROC QueryDevicesEXT;
	PFNEGLQUERYDEVICESTRINGEXTPROC QueryDeviceStringEXT;
	PFNEGLQUERYDEVICEATTRIBEXTPROC QueryDeviceAttribEXT;
	PFNEGLQUERYDISPLAYATTRIBEXTPROC QueryDisplayAttribEXT;
} egl;

/* A display that works on a DRM node. Like Mesa's, it is never freed. */
struct node_display {
	struct node_display *next;
	EGLDisplay display;
	bool is_gbm;
	/* GBM gives an old address to a new device, which may have another node. */
	_Atomic EGLDeviceEXT device;
};

static struct node_display *_Atomic node_displays;
/* Its address is the software device without nodes, for another driver's GBM. */
static char nodeless;
static atomic_bool has_named_a_node;

static struct node_display *find_display(EGLDisplay display)
{
	struct node_display *known = node_displays;

	while (known && known->display != display)
		known = known->next;
	return known;
}

static EGLDisplay remember(EGLDisplay display, bool is_gbm, EGLDeviceEXT device)
{
	struct node_display *known = find_display(display);

	if (known) {
		known->device = device;
		return display;
	}
	known = display ? malloc(sizeof(*known)) : NULL;
	if (!known)
		return EGL_NO_DISPLAY;
	*known =
		(struct node_display){ node_displays, display, is_gbm, device };
	while (!atomic_compare_exchange_weak(&node_displays, &known->next,
					     known))
		;
	return display;
}

static bool is_software(EGLDeviceEXT device)
{
	const char *names = egl.QueryDeviceStringEXT(device, EGL_EXTENSIONS);

	return names && strstr(names, "EGL_MESA_device_software");
}

static bool names_node(EGLDeviceEXT device, EGLint name, dev_t node)
{
	const char *path = egl.QueryDeviceStringEXT(device, name);
	struct stat status;

	return path && !stat(path, &status) && status.st_rdev == node;
}

/* Mesa's device that has @node, or its software device for 0. NULL if none. */
static EGLDeviceEXT search(dev_t node)
{
	EGLDeviceEXT all[MAX_DEVICES];
	EGLint count = 0;

	egl.QueryDevicesEXT(MAX_DEVICES, all, &count);
	for (EGLint i = 0; i < count; i++) {
		if (is_software(all[i]) ?
			    !node :
			    names_node(all[i], EGL_DRM_RENDER_NODE_FILE_EXT,
				       node) ||
				    names_node(all[i], EGL_DRM_DEVICE_FILE_EXT,
					       node))
			return all[i];
	}
	return NULL;
}

/* Each search reads sysfs, and Mesa's devices last as long as the process. */
static EGLDeviceEXT software_device(void)
{
	static _Atomic EGLDeviceEXT found;

	if (!found)
		found = search(0);
	return found;
}

/* Mesa's device for this process's GPU. NULL on the embedded one. */
static EGLDeviceEXT own_drm_device(void)
{
	static _Atomic EGLDeviceEXT found;

	if (!found && contexts_prepare() && device_node())
		found = search(device_node());
	return found;
}

/* Mesa's device with the nodes of one that a program has, or NULL. */
static EGLDeviceEXT drm_device_of(EGLDeviceEXT device)
{
	if (!device || device == &nodeless)
		return NULL;
	if (device == software_device())
		return own_drm_device();
	for (struct node_display *at = node_displays; at; at = at->next)
		if (at->device == device)
			return device;
	return NULL;
}

static EGLDeviceEXT to_mesa(EGLDeviceEXT device)
{
	return device == &nodeless ? software_device() : device;
}

/* Mesa lists every render node first, and most are not for us to drive. */
static EGLBoolean hook_QueryDevicesEXT(EGLint room, EGLDeviceEXT *devices,
				       EGLint *count)
{
	/* Mesa judges the arguments, and leaves the array alone. */
	if (!egl.QueryDevicesEXT(room, room > 0 ? NULL : devices, count))
		return EGL_FALSE;
	*count = software_device() ? 1 : 0;
	if (devices && *count)
		devices[0] = software_device();
	return EGL_TRUE;
}

static const char *hook_QueryDeviceStringEXT(EGLDeviceEXT device, EGLint name)
{
	bool is_node = name == EGL_DRM_DEVICE_FILE_EXT ||
		       name == EGL_DRM_RENDER_NODE_FILE_EXT;
	EGLDeviceEXT drm = is_node || name == EGL_EXTENSIONS ?
				   drm_device_of(device) :
				   NULL;
	const char *text =
		egl.QueryDeviceStringEXT(drm ?: to_mesa(device), name);

	if (!drm)
		return text;
	if (!is_node)
		return EXTENSIONS_WITH_NODES;
	has_named_a_node = true;
	return text;
}

static EGLBoolean hook_QueryDeviceAttribEXT(EGLDeviceEXT device, EGLint name,
					    EGLAttrib *value)
{
	return egl.QueryDeviceAttribEXT(to_mesa(device), name, value);
}

static EGLBoolean hook_QueryDisplayAttribEXT(EGLDisplay display, EGLint name,
					     EGLAttrib *value)
{
	const struct node_display *known = find_display(display);

	if (!egl.QueryDisplayAttribEXT(display, name, value))
		return EGL_FALSE;
	if (known && name == EGL_DEVICE_EXT)
		*value = (EGLAttrib)known->device;
	return EGL_TRUE;
}

/* -1 on failure. A program that has a GBM device has loaded the library. */
static int fd_of_gbm(void *gbm)
{
	void *library = dlopen("libgbm.so.1", RTLD_LAZY | RTLD_NOLOAD);
	int (*get_fd)(void *gbm);
	int fd;

	if (!library)
		return -1;
	get_fd = dlsym(library, "gbm_device_get_fd");
	fd = get_fd ? get_fd(gbm) : -1;
	dlclose(library);
	return fd;
}

/* A compositor sends its clients to these nodes, so they must be the GBM's own. */
static EGLDeviceEXT device_of_gbm(void *gbm)
{
	int fd = fd_of_gbm(gbm);
	struct stat status;
	EGLDeviceEXT drm = !fstat(fd, &status) && device_is_gemgl(fd) ?
				   search(status.st_rdev) :
				   NULL;

	if (drm == own_drm_device())
		return software_device();
	return drm ?: &nodeless;
}

/*
 * Mesa tells displays apart by their lists of attributes, which keeps the one
 * that stands in for the surfaceless platform's apart from the device's own.
 */
static EGLDisplay software_display(bool stand_in)
{
	EGLDeviceEXT device = software_device();
	const EGLAttrib twice[] = { EGL_DEVICE_EXT, (EGLAttrib)device,
				    EGL_DEVICE_EXT, (EGLAttrib)device,
				    EGL_NONE };

	/* On the device platform Mesa 26 warns of LIBGL_ALWAYS_SOFTWARE. */
	if (strstr(mesa_platforms, "EGL_EXT_explicit_device"))
		return mesa_get_display(EGL_PLATFORM_SURFACELESS_MESA, NULL,
					stand_in ? twice : twice + 2);
	return mesa_get_display(EGL_PLATFORM_DEVICE_EXT, device,
				stand_in ? twice + 4 : NULL);
}

/*
 * Only llvmpipe on a node can draw into GBM's buffers. But there Mesa 22.3 has
 * neither robust contexts nor EGL 1.5, so the node is for programs that find the
 * device by it, as wlroots does. A display's first choice stands, since the same
 * arguments must give the same display.
 */
static bool wants_node(void)
{
	static _Atomic enum {
		UNDECIDED,
		WITH_NODE,
		WITHOUT_NODE
	} choice;

	if (choice == UNDECIDED)
		choice = has_named_a_node ? WITH_NODE : WITHOUT_NODE;
	return choice == WITH_NODE;
}

static EGLDisplay device_display(EGLDeviceEXT device, const EGLAttrib *attribs)
{
	bool is_plain = !attribs || *attribs == EGL_NONE;
	EGLDeviceEXT drm = NULL;

	if (device != software_device() || !is_plain || wants_node())
		drm = drm_device_of(device);
	if (drm)
		return remember(mesa_get_display(EGL_PLATFORM_DEVICE_EXT, drm,
						 is_plain ? NULL : attribs),
				false, device);
	if (device && is_plain && to_mesa(device) == software_device())
		return software_display(false);
	return mesa_get_display(EGL_PLATFORM_DEVICE_EXT, to_mesa(device),
				attribs);
}

/* The default display has the platform that either of these names. */
static bool is_surfaceless(EGLenum platform)
{
	const char *name = getenv("EGL_PLATFORM");

	if (!name || !*name)
		name = getenv("EGL_DISPLAY");
	return platform == EGL_PLATFORM_SURFACELESS_MESA ||
	       (platform == EGL_NONE && name && !strcmp(name, "surfaceless"));
}

static EGLDisplay get_display(EGLenum platform, void *native,
			      const EGLAttrib *attribs)
{
	egl_errors_observe();
	if (platform == EGL_PLATFORM_DEVICE_EXT)
		return device_display(native, attribs);
	if (platform == EGL_PLATFORM_GBM_KHR && native) {
		EGLDeviceEXT device = device_of_gbm(native);

		return remember(mesa_get_display(platform, native, attribs),
				true, device);
	}
	/*
	 * Told that every node is vgem's, the surfaceless platform would keep a
	 * primary node open, and be its master. The software device's display
	 * does the same work with no node.
	 */
	if (!native && is_surfaceless(platform) &&
	    (!attribs || *attribs == EGL_NONE) && software_device())
		return software_display(true);
	return mesa_get_display(platform, native, attribs);
}

void egl_devices_init(__EGLapiImports *imports)
{
	mesa_platforms = imports->getVendorString(
		__EGL_VENDOR_STRING_PLATFORM_EXTENSIONS);
	mesa_get_display = imports->getPlatformDisplay;
	imports->getPlatformDisplay = get_display;
}

bool egl_display_opens_node(EGLDisplay display)
{
	const struct node_display *known = find_display(display);

	return known && !known->is_gbm;
}

bool egl_display_has_windows_in_vram(EGLDisplay display)
{
	const struct node_display *known = find_display(display);

	return known && known->is_gbm && known->device == software_device() &&
	       own_drm_device();
}

#define HOOK(name)                                              \
	{                                                       \
		"egl" #name, hook_##name, (void **)&egl.name, 0 \
	}

const struct hook egl_device_hooks[] = {
	HOOK(QueryDevicesEXT),
	HOOK(QueryDeviceStringEXT),
	HOOK(QueryDeviceAttribEXT),
	HOOK(QueryDisplayAttribEXT),
	{ 0 },
};
