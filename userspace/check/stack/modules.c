// SPDX-License-Identifier: MIT
#include "check/stack/modules.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "check/record/ledger.h"

static struct lookup modules; /* By load address and name; scripts by hash. */
static const struct link_map *_Atomic checker, *_Atomic library;

const struct link_map *link_map_of(const void *code)
{
#ifdef DLFO_EH_SEGMENT_TYPE
	/* From glibc 2.35 on. Unlike dladdr(), it takes no lock. */
	struct dl_find_object found;

	return _dl_find_object((void *)code, &found) ? NULL :
						       found.dlfo_link_map;
#else
	void *map;
	Dl_info info;

	return dladdr1(code, &info, &map, RTLD_DL_LINKMAP) ? map : NULL;
#endif
}

void modules_hide(const void *code)
{
	checker = link_map_of(&modules);
	library = link_map_of(code);
}

bool module_is_hidden(const struct link_map *map)
{
	return map && (map == checker || map == library);
}

bool module_is_checker(const struct link_map *map)
{
	return map == checker;
}

static const struct ledger_module *add_module(const char *path)
{
	size_t size = strlen(path) + 1;
	struct ledger_module *module =
		ledger_alloc(RECORD_MODULE, sizeof(*module) + size);
	struct stat file;

	if (!module)
		return NULL;
	memcpy(module->path, path, size);
	/* Without its folder, which for some programs is new in each run. */
	module->path_hash = hash_text(0, basename(path));
	if (!stat(path, &file)) {
		module->file_size = file.st_size;
		module->modified_ns = file.st_mtim.tv_sec * 1000000000ull +
				      file.st_mtim.tv_nsec;
	}
	return module;
}

/* Without stdio, as a crash may have come from inside malloc(). */
static char *find_mapping(uintptr_t address)
{
	static char text[2 * PATH_MAX];
	int fd = open("/proc/self/maps", O_RDONLY | O_CLOEXEC);
	char *line = text, *end, *found = NULL;
	size_t left = 0;
	ssize_t got;

	while (fd >= 0 && !found &&
	       (got = read(fd, text + left, sizeof(text) - left)) > 0) {
		left += got;
		for (line = text; !found && (end = memchr(line, '\n', left));
		     line = end + 1) {
			char *rest;

			*end = 0;
			left -= end + 1 - line;
			if (address >= strtoull(line, &rest, 16) &&
			    address < strtoull(rest + 1, NULL, 16))
				found = line;
		}
		if (!found)
			memmove(text, line, left);
	}
	if (fd >= 0)
		close(fd);
	return found;
}

/* The loader's name for a module may be empty or relative; the kernel's is not. */
static const struct ledger_module *add_module_at(uintptr_t address,
						 const char *loader_name)
{
	char *line = find_mapping(address);
	char *path = line ? strchr(line, '/') : NULL;

	/* It does spell a newline in a name as \012. */
	for (char *at = path; at && (at = strstr(at, "\\012"));) {
		*at++ = '\n';
		memmove(at, at + 3, strlen(at + 3) + 1);
	}
	return add_module(path ? path : loader_name);
}

const struct ledger_module *module_of(const struct link_map *map,
				      uintptr_t address)
{
	/* After dlclose(), another module may get the same link map. */
	struct lookup_key key =
		LOOKUP_KEY((uintptr_t)map->l_ld, hash_text(0, map->l_name));
	const struct ledger_module *module =
		ledger_at(lookup_get(&modules, key));

	if (!module && (module = add_module_at(address, map->l_name)))
		ledger_index(&modules, key, module->head.ref);
	return module;
}

ledger_ref module_of_script(const char *function, const char *file,
			    uint64_t hash)
{
	ledger_ref known = lookup_get(&modules, LOOKUP_KEY(0, hash));
	struct ledger_script *script;

	if (known)
		return known;
	script =
		ledger_alloc(RECORD_SCRIPT, sizeof(*script) + strlen(function) +
						    strlen(file) + 2);
	if (!script)
		return 0;
	stpcpy(stpcpy(script->texts, function) + 1, file);
	ledger_index(&modules, LOOKUP_KEY(0, hash), script->head.ref);
	return script->head.ref;
}

void modules_forget(void)
{
	lookup_clear(&modules);
}
