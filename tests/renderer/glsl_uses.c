// SPDX-License-Identifier: MIT
/* What renderer/state/glsl_uses.h makes of the name x. */
#include <stdlib.h>
#include <string.h>

#include "renderer/state/glsl_uses.h"
#include "tap.h"

#define MAIN(body) "uniform T x; void main() { " body " }"
#define HELPER "vec4 get(in vec2 at) { return texture(x, at); }"

enum {
	ALWAYS = 1,
	OVERWRITTEN = 2
};

static const struct {
	const char *source;
	int expected;
} cases[] = {
	{ MAIN("o = texture(x, p);"), ALWAYS },
	{ MAIN("o = xx + ax + x1; /* x */ // x\n"), 0 },
	{ MAIN("if (a) b(); else { c(); } o = x;"), ALWAYS },
	{ MAIN("if (x > 0) discard;"), ALWAYS },
	{ MAIN("o = x == a ? b : c;"), ALWAYS },
	{ MAIN("o = x; if (a) o += x;"), 0 },
	{ MAIN("if (f(a)) { b(); o = x; }"), 0 },
	{ MAIN("if (a) b(); else o = x;"), 0 },
	{ MAIN("o = a ? b : x;"), 0 },
	{ MAIN("o = a && x;"), 0 },
	{ MAIN("for (i = 0; i < n; i++) o += x;"), 0 },
	{ MAIN("if (a) return; o = x;"), 0 },
	{ MAIN("if (a) { discard; } o = x;"), 0 },
	{ MAIN("o = mix(a, texture(x, p), w);"), 0 },
	{ MAIN("o = textureSize(x, 0) + b.x.length();"), 0 },
	{ MAIN("o = textureSize2D(x, 0);"), 0 },
	{ HELPER MAIN("o = get(p);"), ALWAYS },
	{ HELPER MAIN("if (a) o = get(p);"), 0 },
	{ HELPER MAIN(""), 0 },
	{ MAIN("\n#if A\no = x;\n#else\no = -x;\n#endif\n"), ALWAYS },
	{ MAIN("\n#if A\nif (a) {\n#else\nif (b) {\n#endif\n} o = x;"),
	  OVERWRITTEN },
	{ "#define GET \\\n x\n" MAIN("o = x;"), OVERWRITTEN },
	{ MAIN("b.x[i[0]].y = 1;"), ALWAYS | OVERWRITTEN },
	{ MAIN("y[x] = 1; x += 1; atomicAdd(x, 1);"), ALWAYS },
	{ MAIN("imageStore(x, p, v);"), ALWAYS | OVERWRITTEN },
	{ "void set(out T v) { v = 1; }" MAIN("set(x[0]);"),
	  ALWAYS | OVERWRITTEN },
};

/* What may be done with x: read, write, and whether not only atomically. */
static const struct {
	const char *source;
	struct glsl_flow expected;
} flows[] = {
	{ MAIN("o = y;"), { false, false, false } },
	{ MAIN("o = vec4(x); y[x] = 1; if (x <= 1) y++;"),
	  { true, false, true } },
	{ MAIN("o = imageLoad(x, p);"), { true, false, true } },
	{ MAIN("b.x[i] = y;"), { false, true, true } },
	{ MAIN("imageStore(x[1], p, v);"), { false, true, true } },
	{ MAIN("x[0].y <<= 1;"), { true, true, true } },
	{ MAIN("--b.x;"), { true, true, true } },
	{ MAIN("(x) = 1;"), { true, true, true } },
	{ MAIN("o = atomicAdd(b.x[i], 1);"), { true, true, false } },
	{ MAIN("imageAtomicMax(x, p, 1);"), { true, true, false } },
	{ MAIN("atomicAdd(x[0], x[1]);"), { true, true, true } },
	{ "#define GET x\n" MAIN("GET = 1;"), { true, true, true } },
};

static bool has_flow(const char *source, struct glsl_flow expected)
{
	struct glsl_uses uses;
	struct glsl_flow flow;

	glsl_uses_init(&uses);
	glsl_uses_add(&uses, source);
	flow = glsl_flow_of(&uses, "x");
	glsl_uses_fini(&uses);
	return flow.reads == expected.reads && flow.writes == expected.writes &&
	       flow.is_plain == expected.is_plain;
}

static int judge(const char *source)
{
	struct glsl_uses uses;
	int result;

	glsl_uses_init(&uses);
	glsl_uses_add(&uses, source);
	result = (glsl_always_uses(&uses, "x[0]") ? ALWAYS : 0) |
		 (glsl_may_overwrite(&uses, "x") ? OVERWRITTEN : 0);
	glsl_uses_fini(&uses);
	return result;
}

int main(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const char *source = cases[i].source;

		/* A shader's source can be replaced after it is compiled. */
		for (size_t length = 0; length < strlen(source); length++) {
			char *start = strndup(source, length);

			judge(start);
			free(start);
		}
		tap_check(judge(source) == cases[i].expected, "source %zu", i);
	}
	for (size_t i = 0; i < ARRAY_SIZE(flows); i++)
		tap_check(has_flow(flows[i].source, flows[i].expected),
			  "flow %zu", i);
	return tap_finish();
}
