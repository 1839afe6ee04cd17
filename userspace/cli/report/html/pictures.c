// SPDX-License-Identifier: MIT
#include "cli/report/html/pictures.h"

#include <png.h>
#include <string.h>

#include "cli/report/html/markup.h"
#include "cli/report/shapes.h"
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

/* The address of a PNG file, to free. */
static char *encode(png_image *image, const void *pixels, png_int_32 stride)
{
	struct text_buffer png, address;

	image->version = PNG_IMAGE_VERSION;
	png_image_write_to_stdio(image, buffer_open(&png), 0, pixels, stride,
				 NULL);
	buffer_close(&png);
	fputs("data:image/png;base64,", buffer_open(&address));
	write_base64(address.out, (unsigned char *)png.text, png.size);
	free(png.text);
	return buffer_close(&address);
}

static size_t write_figure(FILE *out, const struct picture *picture,
			   const char *caption)
{
	png_image image = { .width = picture->width,
			    .height = picture->height,
			    .format = PNG_FORMAT_RGB };
	size_t count = picture->width * picture->height, size;
	unsigned char *rgb = xzalloc(3 * count);
	char *address;

	for (size_t i = 0; i < count; i++)
		memcpy(rgb + 3 * i, picture->pixels[i].rgb, 3);
	/* A negative stride puts the first row at the bottom. */
	address = encode(&image, rgb, -3 * (png_int_32)picture->width);
	size = strlen(address);
	fprintf(out,
		"<figure><img alt=\"%s\" src=\"%s\"><figcaption class=\"soft\">%s</figcaption></figure>\n",
		caption, address, caption);
	free(address);
	free(rgb);
	return size;
}

size_t pictures_write_difference(FILE *out, const struct difference *difference)
{
	char *caption;
	size_t size;

	if (!difference->marked.pixels)
		return 0;
	caption = xasprintf("Filled with %s", fill_name(difference->fill));
	fputs("<div class=\"pictures\">\n", out);
	size = write_figure(out, &difference->plain, "With nothing poisoned");
	size += write_figure(out, &difference->poisoned, caption);
	size += write_figure(
		out, &difference->marked,
		"Red is what changed, and any blue differs anyway");
	fputs("</div>\n", out);
	free(caption);
	return size;
}

size_t pictures_write_likeness(FILE *out, const struct likeness *likeness,
			       size_t room)
{
	const struct thumbnail *thumbnail = &likeness->thumbnail;
	png_image image = { .width = thumbnail->width,
			    .height = thumbnail->height,
			    .format = PNG_FORMAT_RGBA };
	char *address = encode(&image, thumbnail->rgba, 0);
	size_t size = strlen(address) <= room ? strlen(address) : 0;

	if (size) {
		fprintf(out, "<figure><img class=\"%s\" src=\"%s\" alt=\"",
			image.width < image.height ? "tall" : "wide", address);
		markup_owned(out, shapes_describe(&likeness->shape));
		fprintf(out, "\"><figcaption>%ux%u</figcaption></figure>",
			likeness->shape.width, likeness->shape.height);
	}
	free(address);
	return size;
}
