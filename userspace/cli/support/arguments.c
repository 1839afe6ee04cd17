// SPDX-License-Identifier: MIT
#include "cli/support/arguments.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "cli/support/help.h"
#include "cli/support/support.h"

static const struct command *current;

static void show_help(enum help_length length)
{
	help_write(stdout, current, length);
	exit(fflush(stdout) != 0);
}

static void show_full_help(const char *unused)
{
	show_help(HELP_FULL);
}

/* Every command has it. */
static const struct command_option help_option = { .name = "help",
						   .release = 1,
						   .take = show_full_help };

static uint64_t parse_integer(const struct command_option *option,
			      const char *text)
{
	uint64_t min = option->integer.min, max = option->integer.max, value;
	char *end;

	errno = 0;
	value = strtoull(text, &end, 10);
	if (*text >= '0' && *text <= '9' && !*end && !errno && value >= min &&
	    value <= max)
		return value;
	if (max == UINT64_MAX)
		usage_error("--%s takes a whole number from %" PRIu64
			    " up, not '%s'",
			    option->name, min, text);
	usage_error("--%s takes a whole number from %" PRIu64 " to %" PRIu64
		    ", not '%s'",
		    option->name, min, max, text);
}

double arguments_seconds(const char *name, const char *value)
{
	char *end;
	double seconds = strtod(value, &end);

	if (*end || !(seconds >= 0.001 && seconds <= 1e6))
		usage_error("--%s takes seconds, such as 30 or 0.5, not '%s'",
			    name, value);
	return seconds;
}

/* Of the options that a name fits, the one with the lowest rank is meant. */
struct match {
	const struct command_option *best, *rival;
	unsigned int rank;
};

static void try_option(struct match *match, const struct command_option *option,
		       const char *name, size_t length)
{
	unsigned int rank = option->release ? option->release : UINT_MAX;

	if (!option->name || !length || strncmp(option->name, name, length))
		return;
	if (!option->name[length])
		rank = 0;
	if (!match->best || rank < match->rank)
		*match = (struct match){ option, NULL, rank };
	else if (rank == match->rank)
		match->rival = option;
}

/* By the @length bytes at @name, which may be an abbreviation. */
static const struct command_option *find_option(const char *name, int length)
{
	struct match match = {};

	try_option(&match, &help_option, name, length);
	for_each_command_row(option, current)
		try_option(&match, option, name, length);
	if (!match.best)
		usage_error("unknown option '--%.*s'", length, name);
	if (match.rival) {
		const char *one = match.best->name, *other = match.rival->name;
		bool in_order = strcmp(one, other) < 0;

		usage_error("--%.*s could be --%s or --%s", length, name,
			    in_order ? one : other, in_order ? other : one);
	}
	return match.best;
}

static void apply(const struct command_option *option, const char *value)
{
	if (option->take)
		option->take(value);
	else if (option->flag)
		*option->flag = true;
	else if (option->text)
		*option->text = value;
	else if (value && option->seconds)
		*option->seconds = arguments_seconds(option->name, value);
	else if (value)
		*option->integer.to = parse_integer(option, value);
}

/* Takes the option that @arguments begin with, and gives those that are left. */
static char **take_option(char **arguments)
{
	const char *word = *arguments++, *name = word + 2, *end, *value;
	const struct command_option *option;

	if (word[1] == 'h')
		show_help(HELP_SHORT);
	if (word[1] != '-')
		usage_error("unknown option '%s'", word);
	end = strchrnul(name, '=');
	option = find_option(name, (int)(end - name));
	value = *end ? end + 1 : NULL;
	if (value && !option->value)
		usage_error("--%s takes no value", option->name);
	if (!value && option->value && !option->value_is_optional) {
		value = *arguments++;
		if (!value)
			usage_error("--%s needs a value", option->name);
	}
	if (option->implies)
		apply(find_option(option->implies,
				  (int)strlen(option->implies)),
		      NULL);
	apply(option, value);
	return arguments;
}

char **arguments_parse(const struct command *command, char **arguments)
{
	/* The operands are gathered in the places of what has been read. */
	char **operands = arguments, **end = arguments;
	bool takes_options = true;

	current = command;
	usage_set_command(command->name);
	if (command->set_defaults)
		command->set_defaults();
	while (*arguments) {
		const char *word = *arguments;

		if (!takes_options || word[0] != '-' || !word[1]) {
			*end++ = *arguments++;
			takes_options &= command->options_anywhere;
		} else if (!strcmp(word, "--")) {
			arguments++;
			takes_options = false;
		} else {
			arguments = take_option(arguments);
		}
	}
	*end = NULL;
	return operands;
}

void arguments_refuse(char **operands)
{
	if (*operands)
		usage_error("unexpected argument '%s'", *operands);
}
