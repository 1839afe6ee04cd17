// SPDX-License-Identifier: MIT
#include <string.h>
#include <sys/mman.h>

#include "property.h"

char *pages_create(size_t size)
{
	char *start = mmap(NULL, size + 2 * PAGE, PROT_NONE,
			   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

	CHECK(start != MAP_FAILED);
	CHECK(!mprotect(start + PAGE, size, PROT_READ | PROT_WRITE));
	return start + PAGE;
}

void page_forbid(void *page)
{
	CHECK(!mprotect(page, PAGE, PROT_NONE));
}

GLuint pin(void *memory, size_t size)
{
	GLuint twin = twin_create();

	CHECK(twin_point(twin, memory, size));
	return twin;
}

GLuint pin_paint(void *memory, uint32_t color)
{
	struct paint paint = paint_of(color);

	return pin(memcpy(memory, &paint, sizeof(paint)), sizeof(paint));
}
