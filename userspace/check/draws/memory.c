// SPDX-License-Identifier: MIT
#include "check/draws/memory.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#include "util/macros.h"

#define PAGES_AT_ONCE 1024
#define KNOWN_PAGES 256

bool memory_is_mapped(uint64_t address, uint64_t size)
{
	size_t page = getpagesize(), step = PAGES_AT_ONCE * page;
	unsigned char resident[PAGES_AT_ONCE];
	uintptr_t end;

	if (address < page || __builtin_add_overflow(address, size, &end))
		return false;
	for (uintptr_t at = ALIGN_DOWN(address, page); at < end; at += step)
		if (mincore((void *)at, MIN(end - at, step), resident))
			return errno != ENOMEM;
	return true;
}

bool memory_was_mapped(uint64_t address)
{
	static uint64_t known[KNOWN_PAGES];
	uint64_t number = address / getpagesize();

	if (number && known[number % KNOWN_PAGES] == number)
		return true;
	if (!memory_is_mapped(address, 1))
		return false;
	known[number % KNOWN_PAGES] = number;
	return true;
}
