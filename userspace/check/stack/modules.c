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
#include "util/macros.h"

/* Modules by load address, name and build ID, and scripts by their hashes. */
static struct lookup modules;
/* Those with no build ID whose files were looked at since the last unload. */
static struct lookup verified;
static uint64_t known_unloads;
static const struct link_map *_Atomic checker, *_Atomic library;
static const struct link_map *reporter;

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

static const ElfW(Ehdr) * elf_header_of(const void *code)
{
#ifdef DLFO_EH_SEGMENT_TYPE
	struct dl_find_object found;
	const void *start = _dl_find_object((void *)code, &found) ?
				    NULL :
				    found.dlfo_map_start;
#else
	Dl_info info;
	const void *start = dladdr(code, &info) ? info.dli_fbase : NULL;
#endif

	return start && !memcmp(start, ELFMAG, SELFMAG) ? start : NULL;
}

static uint64_t build_id_in(const char *notes, size_t size, size_t alignment)
{
	for (size_t at = 0; at + sizeof(ElfW(Nhdr)) <= size;) {
		const ElfW(Nhdr) *note = (const void *)(notes + at);
		size_t name = at + sizeof(*note);
		size_t id = ALIGN_UP(name + note->n_namesz, alignment);
		uint64_t hash = 0;

		at = ALIGN_UP(id + note->n_descsz, alignment);
		if (at > size || note->n_type != NT_GNU_BUILD_ID ||
		    note->n_namesz != sizeof(ELF_NOTE_GNU) ||
		    strcmp(notes + name, ELF_NOTE_GNU) != 0)
			continue;
		for (size_t i = 0; i < note->n_descsz; i++)
			hash = hash_word(hash, (unsigned char)notes[id + i]);
		return hash;
	}
	return 0;
}

/* Linkers put the headers and the ID in the first page, which is surely mapped. */
uint64_t module_build_id(const void *code)
{
	const ElfW(Ehdr) *header = elf_header_of(code);
	const char *start = (const char *)header;
	size_t page = getpagesize();
	const ElfW(Phdr) * segments;
	uint64_t id = 0;

	if (!header ||
	    header->e_phoff + header->e_phnum * sizeof(*segments) > page)
		return 0;
	segments = (const void *)(start + header->e_phoff);
	for (size_t i = 0; !id && i < header->e_phnum; i++)
		if (segments[i].p_type == PT_NOTE &&
		    segments[i].p_offset < page)
			id = build_id_in(start + segments[i].p_offset,
					 MIN(segments[i].p_filesz,
					     page - segments[i].p_offset),
					 segments[i].p_align == 8 ? 8 : 4);
	return id;
}

static int read_unloads(struct dl_phdr_info *info, size_t size, void *unloads)
{
	*(uint64_t *)unloads = info->dlpi_subs;
	return 1;
}

uint64_t modules_count_unloads(void)
{
	uint64_t unloads = 0;

	dl_iterate_phdr(read_unloads, &unloads);
	if (unlikely(unloads != known_unloads))
		lookup_clear(&verified);
	return known_unloads = unloads;
}

void modules_hide(const void *code)
{
	checker = link_map_of(&modules);
	library = link_map_of(code);
}

void modules_hide_reporter(const void *code)
{
	reporter = code ? link_map_of(code) : NULL;
}

bool module_is_hidden(const struct link_map *map)
{
	return map && (map == checker || map == library || map == reporter);
}

bool module_is_checker(const struct link_map *map)
{
	return map == checker;
}

static uint64_t modified_ns(const struct stat *file)
{
	return file->st_mtim.tv_sec * 1000000000ull + file->st_mtim.tv_nsec;
}

static const struct ledger_module *add_module(const char *path,
					      uint64_t build_id)
{
	size_t size = strlen(path) + 1;
	struct ledger_module *module =
		ledger_alloc(RECORD_MODULE, sizeof(*module) + size);
	struct stat file;

	if (!module)
		return NULL;
	memcpy(module->path, path, size);
	/* Some programs run from a new folder each time, so leave that out. */
	module->path_hash = hash_text(0, basename(path));
	if (!stat(path, &file)) {
		module->file_size = file.st_size;
		module->modified_ns = modified_ns(&file);
	}
	module->version =
		build_id ?: hash_word(module->file_size, module->modified_ns);
	return module;
}

/*
 * The line of /proc/self/maps for @address, or NULL. It does without stdio,
 * because a crash may have come from inside malloc().
 */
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

/*
 * The loader's name for a module may be empty or relative, so ask the kernel.
 * If the file has been removed or replaced since it was loaded, the path ends
 * in " (deleted)" and so names no file.
 */
static const char *path_of(const struct link_map *map, uintptr_t address)
{
	char *line = find_mapping(address);
	char *path = line ? strchr(line, '/') : NULL;

	/* The kernel writes a newline in a name as \012. */
	for (char *at = path; at && (at = strstr(at, "\\012"));) {
		*at++ = '\n';
		memmove(at, at + 3, strlen(at + 3) + 1);
	}
	return path ? path : map->l_name;
}

static bool was_rebuilt(const struct ledger_module *module, const char *path)
{
	struct stat file;

	return !stat(path, &file) &&
	       ((uint64_t)file.st_size != module->file_size ||
		modified_ns(&file) != module->modified_ns);
}

/*
 * After a dlclose(), a new build of a plugin may get the name, link map and
 * addresses of the old one. Its build ID tells them apart or, if it has none,
 * its file's size and time.
 */
const struct ledger_module *module_of(const struct link_map *map,
				      uintptr_t address)
{
	uint64_t build_id = module_build_id((void *)address);
	struct lookup_key key = LOOKUP_KEY((uintptr_t)map->l_ld,
					   hash_text(build_id, map->l_name));
	const struct ledger_module *module =
		ledger_at(lookup_get(build_id ? &modules : &verified, key));
	const char *path;

	if (module)
		return module;
	path = path_of(map, address);
	module = ledger_at(lookup_get(&modules, key));
	if (!module || was_rebuilt(module, path))
		module = add_module(path, build_id);
	if (!module)
		return NULL;
	ledger_index(&modules, key, module->head.ref);
	if (!build_id)
		ledger_index(&verified, key, module->head.ref);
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
	lookup_clear(&verified);
}
