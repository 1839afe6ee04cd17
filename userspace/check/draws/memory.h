/* SPDX-License-Identifier: MIT */
/* Asks the kernel whether the program's own pointers lead to memory. */
#ifndef GEMGL_CHECK_DRAWS_MEMORY_H
#define GEMGL_CHECK_DRAWS_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

/* Is all of the range mapped? It is taken to be, if the kernel will not say. */
bool memory_is_mapped(uint64_t address, uint64_t size);
/* Quicker, but may go by an earlier answer: not for memory that will be read. */
bool memory_was_mapped(uint64_t address);

#endif
