/* SPDX-License-Identifier: MIT */
/*
 * Separate debug information. With DEBUGINFOD_URLS set, libdw would ask the
 * network for it, silently and for as long as that takes.
 */
#ifndef GEMGL_CLI_SYMBOLS_FETCH_H
#define GEMGL_CLI_SYMBOLS_FETCH_H

#include <elfutils/libdwfl.h>

#define FETCH_DEFAULT_SECONDS 10

/* The time for all of the command's downloads together. 0 for none. */
void fetch_set_limit(double seconds);

/* For Dwfl_Callbacks: this machine's files, then the servers while time lasts. */
int fetch_find_debuginfo(Dwfl_Module *module, void **user, const char *name,
			 Dwarf_Addr base, const char *file, const char *link,
			 GElf_Word link_crc, char **found);

#endif
