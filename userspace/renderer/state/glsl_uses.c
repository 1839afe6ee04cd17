// SPDX-License-Identifier: MIT
#include "renderer/state/glsl_uses.h"

#include <stdlib.h>
#include <string.h>

#define MAX_NESTING 32

enum use {
	USE_SEEN = 1 << 0,
	USE_GUARDED = 1 << 1,
	USE_OVERWRITTEN = 1 << 2,
	/* The rest is about the name of something that is called. */
	USE_MAY_OVERWRITE_ARGUMENTS = 1 << 3,
	USE_ONLY_MEASURES = 1 << 4,
	/* What follows in the statement may not run, or may not count. */
	USE_GUARDS = 1 << 5,
	USE_GUARDS_AFTER_CONDITION = 1 << 6,
	USE_LEAVES = 1 << 7,
	USE_ONLY_WRITES_FIRST = 1 << 8,
	USE_CHANGES_FIRST = 1 << 9,
	/* These are about a variable again. */
	USE_MAY_READ = 1 << 10,
	USE_CHANGED = 1 << 11,
	USE_ATOMIC = 1 << 12,
	USE_AT_ANY_TEXEL = 1 << 13,
};

static const struct {
	enum use use;
	const char *names;
} built_in[] = {
	{ USE_MAY_OVERWRITE_ARGUMENTS,
	  "atomicExchange imageStore imageAtomicExchange modf frexp uaddCarry "
	  "usubBorrow umulExtended imulExtended" },
	{ USE_ONLY_MEASURES,
	  "textureSize textureSamples textureQueryLevels textureQueryLod "
	  "textureQueryLOD imageSize imageSamples "
	  "textureSize1D textureSize2D textureSize3D textureSizeCube "
	  "textureSize2DRect textureSize1DArray textureSize2DArray "
	  "textureSizeBuffer" },
	{ USE_ONLY_WRITES_FIRST, "imageStore" },
	{ USE_GUARDS, "else for do mix" },
	{ USE_GUARDS_AFTER_CONDITION, "if while switch" },
	{ USE_LEAVES, "return discard" },
};

/* A word or one other character. At the end, it is the '\0'. */
struct token {
	const char *text;
	size_t length;
};

/* Where a walk through the body of a function has got to. */
struct walk {
	bool may_not_run; /* Nor may anything else, up to the function's end. */
	bool guarded, leaves; /* These hold for the statement. */
	unsigned int braces, parentheses;
	const char *operand_after; /* The last sign but a member's dot. */
	/* How the word before each open parenthesis is used. */
	uintptr_t callees[MAX_NESTING];
};

static bool is_in_word(char letter)
{
	return (letter >= 'a' && letter <= 'z') || letter == '_' ||
	       (letter >= 'A' && letter <= 'Z') ||
	       (letter >= '0' && letter <= '9');
}

static struct token token_at(const char *at)
{
	size_t length = 0;

	for (;;) {
		while (*at && (unsigned char)*at <= ' ')
			at++;
		if (at[0] == '/' && at[1] == '/') {
			at = strchrnul(at, '\n');
		} else if (at[0] == '/' && at[1] == '*') {
			const char *end = strstr(at + 2, "*/");

			at = end ? end + 2 : at + strlen(at);
		} else {
			break;
		}
	}
	while (is_in_word(at[length]))
		length++;
	return (struct token){ at, length ?: *at != '\0' };
}

static struct token next(struct token token)
{
	return token_at(token.text + token.length);
}

static bool is(struct token token, const char *text)
{
	return token.length == strlen(text) &&
	       !memcmp(token.text, text, token.length);
}

static const char *end_of_directive(const char *at)
{
	for (; *at && *at != '\n'; at++)
		if (*at == '\\' && at[1])
			at += at[1] == '\r' && at[2] ? 2 : 1;
	return at;
}

/* FNV-1a. Two names with one hash only have each other's doubts. */
static uintptr_t hash_of(struct token word)
{
	uint64_t hash = 0xcbf29ce484222325;

	for (size_t i = 0; i < word.length; i++)
		hash = (hash ^ (unsigned char)word.text[i]) * 0x100000001b3;
	return (uintptr_t)hash ?: 1;
}

static uintptr_t use_of(const struct glsl_uses *uses, struct token word)
{
	return (uintptr_t)table_get(&uses->names, hash_of(word));
}

static void mark(struct glsl_uses *uses, struct token word, uintptr_t use)
{
	uintptr_t hash = hash_of(word);
	struct table_entry *entry = table_probe(&uses->names, hash);

	if (entry->name)
		entry->value = (void *)((uintptr_t)entry->value | use);
	else if (!table_insert(&uses->names, hash, (void *)use))
		uses->is_partial = true;
}

/* Anything may become of a word in a macro. Returns the token after the line. */
static struct token read_directive(struct glsl_uses *uses, struct token token)
{
	const char *end = end_of_directive(token.text);

	token = next(token);
	if (token.text < end && is(token, "define")) {
		token = next(token);
		mark(uses, token, USE_MAY_OVERWRITE_ARGUMENTS);
		for (; token.text < end; token = next(token))
			mark(uses, token,
			     USE_GUARDED | USE_OVERWRITTEN | USE_MAY_READ |
				     USE_AT_ANY_TEXEL);
	}
	return token_at(end);
}

static struct token after_subscript(struct token token)
{
	for (int depth = 0; token.length;) {
		depth += (*token.text == '[') - (*token.text == ']');
		token = next(token);
		if (!depth)
			break;
	}
	return token;
}

static bool starts_with(struct token token, const char *text)
{
	return !strncmp(token.text, text, strlen(text));
}

static bool is_step(const char *sign)
{
	return (*sign == '+' || *sign == '-') && sign[1] == *sign;
}

/* Such as "+=", "<<=" and "++". */
static bool changes_operand(const char *sign)
{
	if ((*sign == '<' || *sign == '>') && sign[1] == *sign)
		return sign[2] == '=';
	return is_step(sign) ||
	       (*sign && strchr("+-*/%&|^", *sign) && sign[1] == '=');
}

/* Whether a variable's value is taken or changed, by the signs around it. */
static uintptr_t flow_of(const struct walk *walk, uintptr_t callee,
			 struct token after)
{
	const char *before = walk->operand_after;
	bool is_first = *before == '(' &&
			(*after.text == ',' || *after.text == ')');

	if ((after.text[0] == '=' && after.text[1] != '=') ||
	    (is_first && callee & USE_ONLY_WRITES_FIRST))
		return 0;
	if (is_first && callee & USE_CHANGES_FIRST)
		return USE_ATOMIC;
	/* Plain parentheses may hide an assignment. */
	if (changes_operand(after.text) || is_step(before - 1) ||
	    (is_first && !callee))
		return USE_MAY_READ | USE_CHANGED;
	return USE_MAY_READ;
}

/* Is the next argument the position of the fragment, in whole texels? */
static bool precedes_own_texel(struct token token)
{
	for (struct token wanted = token_at(", ivec2(gl_FragCoord.xy)");
	     wanted.length; wanted = next(wanted), token = next(token))
		if (token.length != wanted.length ||
		    memcmp(token.text, wanted.text, wanted.length) != 0)
			return false;
	return *token.text == ',' || *token.text == ')';
}

static void read_word(struct glsl_uses *uses, const struct walk *walk,
		      struct token word)
{
	uintptr_t callee =
		walk->callees[MIN(walk->parentheses, MAX_NESTING - 1)];
	struct token after = next(word);
	uintptr_t use = USE_SEEN;

	while (*after.text == '[' || *after.text == '.') {
		if (*after.text == '[')
			after = after_subscript(after);
		else if (is(next(after), "length"))
			return;
		else
			after = next(next(after));
	}
	if (*after.text == ',' || *after.text == ')') {
		if (callee & USE_ONLY_MEASURES)
			return;
		if (callee & USE_MAY_OVERWRITE_ARGUMENTS)
			use |= USE_OVERWRITTEN;
	}
	if (after.text[0] == '=' && after.text[1] != '=')
		use |= USE_OVERWRITTEN;
	if (walk->may_not_run || walk->guarded || walk->braces > 1)
		use |= USE_GUARDED;
	if (!precedes_own_texel(after))
		use |= USE_AT_ANY_TEXEL;
	mark(uses, word, use | flow_of(walk, callee, after));
}

/* @before is how the last token is used, if that was a word. */
static void read_sign(struct walk *walk, const char *sign, uintptr_t before)
{
	if (*sign != '.')
		walk->operand_after = sign;
	if (*sign == '(') {
		if (++walk->parentheses < MAX_NESTING)
			walk->callees[walk->parentheses] = before;
		else
			walk->may_not_run = true;
	} else if (*sign == ')' && walk->parentheses) {
		if (walk->parentheses < MAX_NESTING &&
		    walk->callees[walk->parentheses] &
			    USE_GUARDS_AFTER_CONDITION)
			walk->guarded = true;
		walk->parentheses--;
	} else if (*sign == '?' ||
		   ((*sign == '&' || *sign == '|') && sign[1] == *sign)) {
		walk->guarded = true;
	} else if (!walk->parentheses &&
		   (*sign == ';' || *sign == '{' || *sign == '}')) {
		walk->braces += (*sign == '{') - (*sign == '}');
		walk->may_not_run |= walk->leaves;
		walk->guarded = false;
	}
}

struct function {
	struct token name, brace;
};

static void read_function(struct glsl_uses *uses,
			  const struct function *function, const char *end)
{
	uintptr_t calls = use_of(uses, function->name) &
			  (USE_SEEN | USE_GUARDED);
	struct walk walk = { .may_not_run = calls != USE_SEEN &&
					    !is(function->name, "main"),
			     .operand_after = function->brace.text };
	struct token token = function->brace;
	uintptr_t before = 0;

	while (token.text < end) {
		if (*token.text == '#') {
			token = token_at(end_of_directive(token.text));
			continue;
		}
		if (is_in_word(*token.text)) {
			before = use_of(uses, token) | USE_SEEN;
			if (starts_with(token, "atomic") ||
			    starts_with(token, "imageAtomic"))
				before |= USE_CHANGES_FIRST;
			walk.guarded |= !!(before & USE_GUARDS);
			walk.leaves |= !!(before & USE_LEAVES);
			read_word(uses, &walk, token);
		} else {
			read_sign(&walk, token.text, before);
			before = 0;
		}
		if (!walk.braces)
			return;
		token = next(token);
	}
}

struct functions {
	struct function *items;
	size_t count;
};

static void add_function(struct glsl_uses *uses, struct functions *functions,
			 struct function function)
{
	struct function *items = reallocarray(
		functions->items, functions->count + 1, sizeof(*items));

	if (!items) {
		uses->is_partial = true;
		return;
	}
	items[functions->count++] = function;
	functions->items = items;
	mark(uses, function.name, USE_MAY_OVERWRITE_ARGUMENTS);
}

static struct functions find_functions(struct glsl_uses *uses,
				       const char *source)
{
	struct token token = token_at(source), last = token, callee = token;
	struct functions functions = { 0 };
	int depth = 0;

	while (token.length) {
		char first = *token.text;

		if (first == '#') {
			token = read_directive(uses, token);
			continue;
		}
		if (!depth && first == '(')
			callee = last;
		if (!depth && first == '{' && *last.text == ')')
			add_function(uses, &functions,
				     (struct function){ callee, token });
		depth += (first == '{' || first == '(') -
			 (first == '}' || first == ')');
		last = token;
		token = next(token);
	}
	/* The two sides of an #if each have a bracket that is closed only once. */
	uses->is_partial |= depth != 0;
	return functions;
}

void glsl_uses_init(struct glsl_uses *uses)
{
	table_init(&uses->names);
	uses->is_partial = false;
	for (size_t i = 0; i < ARRAY_SIZE(built_in); i++)
		for (struct token word = token_at(built_in[i].names);
		     word.length; word = next(word))
			mark(uses, word, built_in[i].use);
}

void glsl_uses_fini(struct glsl_uses *uses)
{
	table_fini(&uses->names);
}

void glsl_uses_add(struct glsl_uses *uses, const char *source)
{
	struct functions functions = find_functions(uses, source);
	const char *end = source + strlen(source);

	/* Backwards, since a function comes before those that call it. */
	while (functions.count--)
		read_function(uses, &functions.items[functions.count], end);
	free(functions.items);
}

bool glsl_always_uses(const struct glsl_uses *uses, const char *name)
{
	return !uses->is_partial && (use_of(uses, token_at(name)) &
				     (USE_SEEN | USE_GUARDED)) == USE_SEEN;
}

bool glsl_may_overwrite(const struct glsl_uses *uses, const char *name)
{
	return uses->is_partial ||
	       use_of(uses, token_at(name)) & USE_OVERWRITTEN;
}

bool glsl_reads_own_texel(const struct glsl_uses *uses, const char *name)
{
	return !uses->is_partial && (use_of(uses, token_at(name)) &
				     (USE_SEEN | USE_AT_ANY_TEXEL)) == USE_SEEN;
}

struct glsl_flow glsl_flow_of(const struct glsl_uses *uses, const char *name)
{
	uintptr_t use = uses->is_partial ? 0 : use_of(uses, token_at(name));

	return (struct glsl_flow){
		.reads = use & (USE_MAY_READ | USE_ATOMIC),
		.writes = use & (USE_OVERWRITTEN | USE_CHANGED | USE_ATOMIC),
		.is_plain = use & (USE_MAY_READ | USE_OVERWRITTEN),
	};
}
