// SPDX-License-Identifier: MIT
#include "cli/report/pictures.h"

#include <png.h>
#include <string.h>

#include "cli/support/support.h"

static void write_base64(FILE *out, const unsigned char *bytes, size_t size)
{
	static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
				     "abcdefghijklmnopqrstuvwxyz0123456789+/";

	for (size_t at = 0; at < size; at += 3) {
		size_t count = MIN(size - at, 3);
		uint32_t bits = 0;

		for (size_t i = 0; i < count; i++)
			bits |= (uint32_t)bytes[at + i] << (16 - 8 * i);
		for (size_t i = 0; i < 4; i++)
			fputc(i <= count ? digits[bits >> (18 - 6 * i) & 63] :
					   '=',
			      out);
	}
}

static size_t write_png(FILE *out, const struct picture *picture)
{
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = picture->width,
			    .height = picture->height,
			    .format = PNG_FORMAT_RGB };
	size_t count = picture->width * picture->height;
	unsigned char *rgb = xzalloc(3 * count);
	struct text_buffer png;

	for (size_t i = 0; i < count; i++)
		memcpy(rgb + 3 * i, picture->pixels[i].rgb, 3);
	/* A negative stride puts the first row at the bottom. */
	png_image_write_to_stdio(&image, buffer_open(&png), 0, rgb,
				 -3 * (png_int_32)picture->width, NULL);
	buffer_close(&png);
	write_base64(out, (unsigned char *)png.text, png.size);
	free(png.text);
	free(rgb);
	return png.size;
}

static size_t write_figure(FILE *out, const struct picture *picture,
			   const char *caption)
{
	size_t size;

	fprintf(out, "<figure><img alt=\"%s\" src=\"data:image/png;base64,",
		caption);
	size = write_png(out, picture);
	fprintf(out, "\"><figcaption class=\"soft\">%s</figcaption></figure>\n",
		caption);
	return size;
}

size_t pictures_write(FILE *out, const struct difference *difference)
{
	char *caption;
	size_t size;

	if (!difference->marked.pixels)
		return 0;
	caption = xasprintf("Filled with %s", fill_name(difference->fill));
	fputs("<div class=\"card pictures\">\n", out);
	size = write_figure(out, &difference->plain, "With nothing poisoned");
	size += write_figure(out, &difference->poisoned, caption);
	size += write_figure(
		out, &difference->marked,
		"Red is what changed, and any blue differs anyway");
	fputs("</div>\n", out);
	free(caption);
	return size;
}
