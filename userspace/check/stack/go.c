// SPDX-License-Identifier: MIT
/*
 * When C returns, runtime.asmcgocall loads its goroutine from the stack and finds
 * the way back from that. Those instructions identify it without symbols, and
 * they show where this version of Go keeps what is read here.
 */
#include "check/stack/go.h"

#include <stdbool.h>
#include <stddef.h>

#include "util/macros.h"

/* How a goroutine's structure begins. runtime/cgo depends on it too. */
struct go_stack {
	uintptr_t low, high;
};

#define ANY (-1)

#if defined(__x86_64__)
/* It reads no further than the code agrees, and so stays inside a function. */
static bool begins_with(const uint8_t *code, const short *pattern, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (pattern[i] != ANY && code[i] != pattern[i])
			return false;
	return true;
}

#define BEGINS_WITH(code, ...)                            \
	begins_with(code, (const short[]){ __VA_ARGS__ }, \
		    ARRAY_SIZE(((const short[]){ __VA_ARGS__ })))

__attribute__((no_sanitize_address)) struct goroutine
go_find_caller(const void *code, const void *sp, const void *fp)
{
	const uint8_t *at = code;
	const struct go_stack *stack;

	/* Position-independent code first puts an offset for its TLS in rcx. */
	if (BEGINS_WITH(at, 0x48, 0x8b, 0x0d) ||
	    BEGINS_WITH(at, 0x48, 0xc7, 0xc1))
		at += 7;
	/* mov N(%rsp),%rdi; mov 8(%rdi),%rsi; sub ...,%rsi */
	if (!BEGINS_WITH(at, 0x48, 0x8b, 0x7c, 0x24, ANY, 0x48, 0x8b, 0x77,
			 0x08, 0x48, 0x2b))
		return (struct goroutine){};
	stack = *(const struct go_stack *const *)((const char *)sp + at[4]);
	return (struct goroutine){ fp, stack->low, stack->high };
}
#elif defined(__aarch64__)
__attribute__((no_sanitize_address)) struct goroutine
go_find_caller(const void *code, const void *sp, const void *fp)
{
	static const int64_t pattern[] = {
		0xaa0003e9, /* mov x9, x0 */
		0xf94003fc, /* ldr x28, [sp] */
		ANY, /* bl save_g */
		0xf9400785, /* ldr x5, [x28, #8] */
		0xf94007e6, /* ldr x6, [sp, #8] */
		0xcb0600a5, /* sub x5, x5, x6 */
	};
	const struct {
		const struct go_stack *stack;
		uintptr_t depth;
	} *saved = sp;

	for (size_t i = 0; i < ARRAY_SIZE(pattern); i++)
		if (pattern[i] != ANY &&
		    ((const uint32_t *)code)[i] != pattern[i])
			return (struct goroutine){};
	/* x29 went with the change of stacks. Go's frame record is just below sp. */
	return (struct goroutine){
		(const uintptr_t *)(saved->stack->high - saved->depth) - 1,
		saved->stack->low, saved->stack->high
	};
}
#else
struct goroutine go_find_caller(const void *code, const void *sp,
				const void *fp)
{
	return (struct goroutine){};
}
#endif
