// SPDX-License-Identifier: MIT
/*
 * CPython's functions for frames need the GIL, which ctypes has released, and
 * taking it could deadlock. But only a thread itself changes its frames, and
 * this one is here; they keep their code alive, and that never changes. So the
 * structures are read directly, for the versions whose layout is known.
 */
#include "check/stack/python.h"

#include <dlfcn.h>
#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#include "util/macros.h"

#define FIELD(type, base, offset) \
	(*(type const *)((const char *)(base) + (offset)))

/* The same in all versions, with 64-bit pointers. */
#define OBJECT_TYPE 8
#define TYPE_BASIC_SIZE 32
#define STRING_LENGTH 16
#define STRING_STATE 32
#define STATE_WIDTH(state) ((state) >> 2 & 7)
#define STATE_COMPACT BIT(5)
#define STATE_ASCII BIT(6)

static const struct layout {
	unsigned long version; /* Major and minor. */
	/* Builds with other object headers, as without a GIL, differ in this. */
	ptrdiff_t code_size;
	int thread_frame;
	int cframe_frame; /* -1 if the thread points to the frame itself. */
	int frame_code, frame_caller, frame_instruction;
	int code_file, code_name;
	int ascii_data, compact_data;
} layouts[] = {
	{ 0x030b, 184, 56, 8, 32, 48, 56, 112, 128, 48, 72 },
};

static const struct layout *_Atomic layout;
static const void *code_type;
static void *(*this_thread)(void);
static int (*is_finalizing)(void);
static int (*line_at)(const void *code, int offset);

void python_find(void)
{
	const unsigned long *version;

	if (layout || sizeof(void *) != 8)
		return;
	version = dlsym(RTLD_DEFAULT, "Py_Version");
	if (!version) {
		dlerror();
		return;
	}
	code_type = dlsym(RTLD_DEFAULT, "PyCode_Type");
	this_thread = dlsym(RTLD_DEFAULT, "PyGILState_GetThisThreadState");
	line_at = dlsym(RTLD_DEFAULT, "PyCode_Addr2Line");
	is_finalizing = dlsym(RTLD_DEFAULT, *version >> 16 < 0x030d ?
						    "_Py_IsFinalizing" :
						    "Py_IsFinalizing");
	if (!code_type || !this_thread || !line_at || !is_finalizing)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++)
		if (layouts[i].version == *version >> 16 &&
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

	return next && layout->cframe_frame >= 0 ?
		       FIELD(void *, next, layout->cframe_frame) :
		       next;
}

static char *put_utf8(char *out, uint32_t code)
{
	int more = (code > 0x7f) + (code > 0x7ff) + (code > 0xffff);

	/* That range is how Python keeps a path's bytes that are not UTF-8. */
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

bool python_next_call(const void **frame, struct script_call *call)
{
	/* Guarded by the ledger's lock, and too large for a signal's stack. */
	static char function[256], file[PATH_MAX];

	while (*frame) {
		const char *code = FIELD(char *, *frame, layout->frame_code);
		const char *instruction =
			FIELD(char *, *frame, layout->frame_instruction);

		*frame = FIELD(void *, *frame, layout->frame_caller);
		if (!code || FIELD(void *, code, OBJECT_TYPE) != code_type)
			continue;
		call->function =
			read_string(FIELD(void *, code, layout->code_name),
				    function, sizeof(function));
		call->file = read_string(FIELD(void *, code, layout->code_file),
					 file, sizeof(file));
		call->line = line_at(
			code, (int)(instruction - code - layout->code_size));
		return true;
	}
	return false;
}
