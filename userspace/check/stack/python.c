// SPDX-License-Identifier: MIT
/*
 * CPython's functions for reading frames need the GIL. ctypes has released it,
 * and taking it here could deadlock. So the structures are read directly, for
 * the versions whose layout is known. That is safe without the GIL: only a
 * thread itself changes its frames, and this thread is inside a GL call. The
 * frames keep their code objects alive, and those are immutable.
 */
#include "check/stack/python.h"

#include <dlfcn.h>
#include <limits.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "util/macros.h"

#define FIELD(type, base, offset) \
	(*(type const *)((const char *)(base) + (offset)))

/* Offsets and bits that are the same in all versions, with 64-bit pointers. */
#define OBJECT_TYPE 8
#define TYPE_BASIC_SIZE 32
#define STRING_LENGTH 16
#define STRING_STATE 32
#define STATE_WIDTH(state) ((state) >> 2 & 7)
#define STATE_COMPACT BIT(5)
#define STATE_ASCII BIT(6)

/* A frame whose owner field is at least this runs no code of the script. */
#define OWNED_BY_INTERPRETER 3
#define REFERENCE_TAG ((uintptr_t)1)
#define NONE (-1)

/* The offsets are those that each version's headers give. */
static const struct layout {
	const char *version;
	/* Of a code object. A build with another layout, such as no GIL, differs. */
	ptrdiff_t code_size;
	int thread_frame, cframe_frame;
	int frame_code, frame_caller, frame_owner, frame_instruction;
	/* The bytes that @frame_instruction counts in, or 0 if it is a pointer. */
	int instruction_unit;
	int code_file, code_name;
	int ascii_data, compact_data;
} layouts[] = {
	{ "3.8.", 176, 24, NONE, 32, 24, NONE, 104, 1, 104, 112, 48, 72 },
	{ "3.9.", 176, 24, NONE, 32, 24, NONE, 104, 1, 104, 112, 48, 72 },
	{ "3.10.", 176, 24, NONE, 32, 24, NONE, 96, 2, 104, 112, 48, 72 },
	{ "3.11.", 184, 56, 8, 32, 48, 69, 56, 0, 112, 128, 48, 72 },
	{ "3.12.", 192, 56, 0, 0, 8, 70, 56, 0, 112, 128, 40, 56 },
	{ "3.13.", 200, 72, NONE, 0, 8, 70, 56, 0, 112, 128, 40, 56 },
	{ "3.14.", 208, 72, NONE, 0, 8, 74, 56, 0, 112, 128, 40, 56 },
	{ "3.15.", 208, 72, NONE, 0, 8, 74, 56, 0, 112, 128, 40, 56 },
};

static const struct layout *_Atomic layout;
static const void *code_type;
static void *(*this_thread)(void);
static int (*is_finalizing)(void);
static int (*line_at)(const void *code, int offset);

/* Leaves no error for the program's dlerror() to find. */
static void *find_symbol(const char *name)
{
	void *symbol = dlsym(RTLD_DEFAULT, name);

	if (!symbol)
		dlerror();
	return symbol;
}

void python_find(void)
{
	const char *(*get_version)(void);
	const char *version;

	if (layout || sizeof(void *) != 8 ||
	    !(code_type = find_symbol("PyCode_Type")))
		return;
	get_version = find_symbol("Py_GetVersion");
	this_thread = find_symbol("PyGILState_GetThisThreadState");
	line_at = find_symbol("PyCode_Addr2Line");
	is_finalizing = find_symbol("Py_IsFinalizing") ?:
				find_symbol("_Py_IsFinalizing");
	if (!get_version || !this_thread || !line_at || !is_finalizing)
		return;
	version = get_version();
	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++)
		if (!strncmp(version, layouts[i].version,
			     strlen(layouts[i].version)) &&
		    layouts[i].code_size ==
			    FIELD(ptrdiff_t, code_type, TYPE_BASIC_SIZE))
			layout = &layouts[i];
}

const void *python_first_frame(void)
{
	/* At its end, the interpreter frees the state of threads that still run. */
	const void *thread = layout && !is_finalizing() ? this_thread() : NULL;
	const void *next =
		thread ? FIELD(void *, thread, layout->thread_frame) : NULL;

	return next && layout->cframe_frame != NONE ?
		       FIELD(void *, next, layout->cframe_frame) :
		       next;
}

static char *put_utf8(char *out, uint32_t code)
{
	int more = (code > 0x7f) + (code > 0x7ff) + (code > 0xffff);

	/* Python keeps a path's bytes that are not UTF-8 as U+DC80 to U+DCFF. */
	if (!more || (code >= 0xdc80 && code <= 0xdcff)) {
		*out++ = (char)code;
		return out;
	}
	*out++ = (char)(0xff80 >> more | code >> 6 * more);
	while (more--)
		*out++ = (char)(0x80 | (code >> 6 * more & 0x3f));
	return out;
}

static const char *read_string(const void *string, char *buffer, size_t size)
{
	uint32_t state = FIELD(uint32_t, string, STRING_STATE);
	ptrdiff_t length = FIELD(ptrdiff_t, string, STRING_LENGTH);
	const char *data = (const char *)string + layout->compact_data;
	char *out = buffer;

	if (!(state & STATE_COMPACT))
		return "?";
	if (state & STATE_ASCII && (size_t)length < size)
		return (const char *)string + layout->ascii_data;
	if (state & STATE_ASCII)
		data = (const char *)string + layout->ascii_data;
	for (ptrdiff_t i = 0; i < length && out + 4 < buffer + size; i++)
		out = put_utf8(out, STATE_WIDTH(state) == 1 ?
					    FIELD(uint8_t, data, i) :
				    STATE_WIDTH(state) == 2 ?
					    FIELD(uint16_t, data, 2 * i) :
					    FIELD(uint32_t, data, 4 * i));
	*out = 0;
	return buffer;
}

/* NULL for a frame that the interpreter put in for itself. */
static const char *code_of(const void *frame)
{
	const char *code;

	if (layout->frame_owner != NONE &&
	    FIELD(char, frame, layout->frame_owner) >= OWNED_BY_INTERPRETER)
		return NULL;
	code = (const char *)(FIELD(uintptr_t, frame, layout->frame_code) &
			      ~REFERENCE_TAG);
	return code && FIELD(void *, code, OBJECT_TYPE) == code_type ? code :
								       NULL;
}

static int line_of(const void *frame, const char *code)
{
	const char *first = code + layout->code_size;

	if (layout->instruction_unit)
		return line_at(code,
			       FIELD(int, frame, layout->frame_instruction) *
				       layout->instruction_unit);
	return line_at(
		code,
		(int)(FIELD(char *, frame, layout->frame_instruction) - first));
}

bool python_next_call(const void **next, struct script_call *call)
{
	/* Guarded by the ledger's lock, and too large for a signal's stack. */
	static char function[256], file[PATH_MAX];

	while (*next) {
		const void *frame = *next;
		const char *code = code_of(frame);

		*next = FIELD(void *, frame, layout->frame_caller);
		if (!code || (call->line = line_of(frame, code)) < 0)
			continue;
		call->function =
			read_string(FIELD(void *, code, layout->code_name),
				    function, sizeof(function));
		call->file = read_string(FIELD(void *, code, layout->code_file),
					 file, sizeof(file));
		return true;
	}
	return false;
}
