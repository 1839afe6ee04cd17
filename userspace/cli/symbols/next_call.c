// SPDX-License-Identifier: MIT
#include "cli/symbols/next_call.h"

#include <fcntl.h>
#include <gelf.h>
#include <string.h>
#include <unistd.h>

#include "util/macros.h"

#define MAX_STEPS 8

enum effect {
	GOES_ON,
	CALLS, /* The code at its operand. */
	CALLS_THROUGH, /* The pointer at its operand. */
};

/* On x86, an operand is the last four bytes, and counts from the next instruction. */
static const struct form {
	const char *start;
	uint8_t size;
	enum effect effect;
} forms[] = {
	{ "\x48\x83\xc4", 4, GOES_ON }, /* add $n, %rsp */
	{ "\x89\x45", 3, GOES_ON }, /* mov %eax, n(%rbp) */
	{ "\x48\x89\x45", 4, GOES_ON }, /* mov %rax, n(%rbp) */
	{ "\xf3\x0f\x1e\xfa", 4, GOES_ON }, /* endbr64, in the PLT */
	{ "\xf2\xff\x25", 7, CALLS_THROUGH }, /* bnd jmp *n(%rip), likewise */
	{ "\xff\x25", 6, CALLS_THROUGH }, /* jmp *n(%rip) */
	{ "\xff\x15", 6, CALLS_THROUGH }, /* call *n(%rip) */
	{ "\x48\x8b\x05", 7, CALLS_THROUGH }, /* mov n(%rip), %rax */
	{ "\xe8", 5, CALLS }, /* call */
};

static bool read_code(Elf *elf, uint64_t address, void *to, size_t size)
{
	size_t file_size = 0;
	const char *file = elf_rawfile(elf, &file_size);
	GElf_Phdr segment;

	for (int i = 0; file && gelf_getphdr(elf, i, &segment); i++) {
		uint64_t offset = address - segment.p_vaddr + segment.p_offset;

		if (segment.p_type == PT_LOAD &&
		    address - segment.p_vaddr < segment.p_filesz &&
		    offset < file_size && size <= file_size - offset) {
			memcpy(to, file + offset, size);
			return true;
		}
	}
	return false;
}

/* The address of the pointer that the code at @address calls through, or 0. */
static uint64_t x86_pointer_called(Elf *elf, uint64_t address)
{
	char code[8];

	for (int step = 0;
	     step < MAX_STEPS && read_code(elf, address, code, sizeof(code));
	     step++) {
		const struct form *form = forms;
		int32_t operand;

		while (strncmp(code, form->start, strlen(form->start)) != 0)
			if (++form == forms + ARRAY_SIZE(forms))
				return 0;
		address += form->size;
		if (form->effect == GOES_ON)
			continue;
		memcpy(&operand, code + form->size - sizeof(operand),
		       sizeof(operand));
		address += operand;
		if (form->effect == CALLS_THROUGH)
			return address;
	}
	return 0;
}

static uint64_t field(uint32_t code, int lowest, int bits)
{
	return code >> lowest & (BIT(bits) - 1);
}

static uint64_t extend_sign(uint64_t value, int bits)
{
	uint64_t sign = (uint64_t)1 << (bits - 1);

	return (value ^ sign) - sign;
}

/* The same for arm64, where a pointer's page and its offset come separately. */
static uint64_t arm_pointer_called(Elf *elf, uint64_t address)
{
	uint64_t page = 0, page_register = 0;
	uint32_t code;

	for (int step = 0;
	     step < MAX_STEPS && read_code(elf, address, &code, sizeof(code));
	     step++) {
		uint64_t distance = sizeof(code);

		if ((code & 0xfc000000) == 0x94000000) { /* bl */
			distance *= extend_sign(field(code, 0, 26), 26);
		} else if ((code & 0x9f000000) == 0x90000000) { /* adrp */
			page = (address >> 12) +
			       extend_sign(field(code, 5, 19) << 2 |
						   field(code, 29, 2),
					   21);
			page_register = field(code, 0, 5);
		} else if ((code & 0xffc00000) == 0xf9400000 && page &&
			   field(code, 5, 5) == page_register) { /* ldr */
			return (page << 12) + 8 * field(code, 10, 12);
		} else if (code != 0xd503245f && /* bti c, in the PLT */
			   (code & 0xbfc003e0) !=
				   0xb90003e0) { /* str to the stack */
			return 0;
		}
		address += distance;
	}
	return 0;
}

static bool is_named(Elf *elf, const GElf_Shdr *table, const GElf_Sym *symbol,
		     const char *function)
{
	const char *name = elf_strptr(elf, table->sh_link, symbol->st_name);
	const char *prefix_end = name ? strrchr(name, '_') : NULL;

	return name && !strcmp(prefix_end ? prefix_end + 1 : name, function);
}

static bool relocates(Elf *elf, const GElf_Shdr *header, Elf_Data *data,
		      uint64_t pointer, const char *function)
{
	Elf_Scn *symbols = elf_getscn(elf, header->sh_link);
	GElf_Shdr table;
	GElf_Sym symbol;
	GElf_Rela entry;

	for (int i = 0; gelf_getrela(data, i, &entry); i++)
		if (entry.r_offset == pointer)
			return gelf_getshdr(symbols, &table) &&
			       gelf_getsym(elf_getdata(symbols, NULL),
					   (int)GELF_R_SYM(entry.r_info),
					   &symbol) &&
			       is_named(elf, &table, &symbol, function);
	return false;
}

static bool defines(Elf *elf, const GElf_Shdr *header, Elf_Data *data,
		    uint64_t pointer, const char *function)
{
	GElf_Sym symbol;

	for (int i = 0; gelf_getsym(data, i, &symbol); i++)
		if (symbol.st_value == pointer &&
		    is_named(elf, header, &symbol, function))
			return true;
	return false;
}

static bool points_to(Elf *elf, uint64_t pointer, const char *function)
{
	Elf_Scn *section = NULL;
	GElf_Shdr header;

	while ((section = elf_nextscn(elf, section)) &&
	       gelf_getshdr(section, &header)) {
		if (header.sh_type == SHT_RELA &&
		    relocates(elf, &header, elf_getdata(section, NULL), pointer,
			      function))
			return true;
		if (header.sh_type == SHT_SYMTAB &&
		    defines(elf, &header, elf_getdata(section, NULL), pointer,
			    function))
			return true;
	}
	return false;
}

bool next_call_is(const struct frame *frame, const char *function)
{
	int fd = frame->module ? open(frame->module,
				      O_RDONLY | O_CLOEXEC | O_NONBLOCK) :
				 -1;
	uint64_t pointer = 0;
	GElf_Ehdr header;
	bool found;
	Elf *elf;

	if (fd < 0)
		return false;
	elf_version(EV_CURRENT);
	elf = elf_begin(fd, ELF_C_READ_MMAP, NULL);
	/* A frame's address is the last byte of its call. */
	if (!gelf_getehdr(elf, &header))
		header.e_machine = EM_NONE;
	if (header.e_machine == EM_X86_64)
		pointer = x86_pointer_called(elf, frame->address + 1);
	else if (header.e_machine == EM_AARCH64)
		pointer = arm_pointer_called(elf, frame->address + 1);
	found = pointer && points_to(elf, pointer, function);
	elf_end(elf);
	close(fd);
	return found;
}
