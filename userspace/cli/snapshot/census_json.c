// SPDX-License-Identifier: MIT
/* Members are only ever added. */
#include "cli/report/json_parts.h"
#include "cli/snapshot/census.h"

static void put_usage(struct json *json, struct usage usage)
{
	json_number(json, "count", usage.objects);
	json_number(json, "bytes", usage.bytes);
}

static void put_population(struct json *json,
			   const struct population *population)
{
	json_begin(json, NULL, '{');
	json_string(json, "object", kinds[population->object].noun);
	put_usage(json, population->usage);
	json_number(json, "deleted",
		    MIN(population->deleted, population->usage.objects));
	json_set(json, "labels", &population->labels);
	json_spans(json, &population->spans);
	json_looks(json, &population->looks, true);
	json_set(json, "processes", &population->processes);
	json_stack(json, "created", population->created);
	json_end(json, '}');
}

static void put_process(struct json *json, const struct census_process *process)
{
	json_begin(json, NULL, '{');
	json_string(json, "program", process->program);
	json_number(json, "pid", process->pid);
	json_number(json, "frames", process->frames);
	put_usage(json, process->usage);
	json_end(json, '}');
}

void census_write_json(const struct census *census, FILE *out)
{
	struct json json = { .out = out };

	json_begin(&json, NULL, '{');
	json_number(&json, "version", JSON_FORMAT_VERSION);
	json_string(&json, "gemgl", GEMGL_VERSION);
	json_bool(&json, "snapshot", true);
	json_string(&json, "run", census->run);
	json_seconds(&json, "seconds", census->elapsed_ns);
	json_bool(&json, "complete", !census->is_incomplete);
	json_set(&json, "notes", &census->notes);
	json_kinds(&json, "checked", census->kinds);
	put_usage(&json, census_total(census));
	json_begin(&json, "processes", '[');
	for (size_t i = 0; i < census->process_count; i++)
		put_process(&json, &census->processes[i]);
	json_end(&json, ']');
	json_begin(&json, "alive", '[');
	for (size_t i = 0; i < census->population_count; i++)
		put_population(&json, census->populations[i]);
	json_end(&json, ']');
	json_end(&json, '}');
	fputc('\n', out);
}
