// SPDX-License-Identifier: MIT
/*
 * Takes screenshots of the first output until it is killed. At each change it
 * prints the one colour of the screen, or "mixed".
 */
#include "readback.h"

#define OFF (-1)
#define MIXED (-2)

static int32_t colour_of_screen(int fd)
{
	static uint32_t pixels[1024 * 768];
	struct drm_gemgl_capture shot = { .pixels = (uintptr_t)pixels,
					  .size = sizeof(pixels) };
	int error = call(fd, DRM_IOCTL_GEMGL_CAPTURE, &shot);

	if (error == -ENODATA || error == -ETIMEDOUT)
		return OFF;
	MUST(!error);
	if (memcmp(pixels, pixels + 1,
		   sizeof(*pixels) * (shot.width * shot.height - 1)) != 0)
		return MIXED;
	return (int32_t)(pixels[0] & 0xffffff);
}

int main(void)
{
	int fd = open_client();

	for (int32_t last = OFF;; usleep(20000)) {
		int32_t colour = colour_of_screen(fd);

		if (colour == last || colour == OFF)
			continue;
		if (colour == MIXED)
			dprintf(STDOUT_FILENO, "mixed\n");
		else
			dprintf(STDOUT_FILENO, "%06x\n", colour);
		last = colour;
	}
}
