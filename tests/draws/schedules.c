// SPDX-License-Identifier: MIT
/*
 * Random schedules of three contexts, beside a plain reference. That keeps every
 * event, and a graph of what comes before what, with no clocks and no ranges.
 *
 * A schedule has steps that the reference finds harmless, and may end with one
 * that it does not. Its buffers carry its seed as their label, and it prints
 * the seed, the kinds that it expects and its steps, for schedules.suite to compare with the report.
 */
#include "streams.h"

#define CONTEXTS 3
#define CELLS 4 /* Of one vertex each. */
#define STEPS 40
#define FRAMES_IN_FLIGHT 1

/* How the CPU writes to each of a schedule's buffers. */
enum buffer {
	BY_COMMAND,
	BY_UNSYNCHRONIZED,
	BY_COHERENT,
	BY_EXPLICIT,
	BUFFERS
};

enum action {
	DRAW,
	WRITE,
	FLUSH_RANGE,
	COMPUTE,
	BARRIER,
	BIND,
	FENCE,
	CLIENT_WAIT,
	SERVER_WAIT,
	FINISH,
	READ_PIXELS,
	SWAP,
	ACTIONS,
};

struct event {
	enum action action;
	int context;
	enum buffer buffer;
	int first, count; /* Cells. */
	GLbitfield bit;
	int fence; /* The event that made the one to wait for. */
	GLsync sync;
};

static struct event events[STEPS];
static int now; /* The event that is being judged. */
static unsigned int random_state;

static int below(int limit)
{
	return rand_r(&random_state) % limit;
}

/* Does the GPU start event @late only when it has finished @early? */
static bool precedes(int early, int late)
{
	if (early > late)
		return false;
	if (events[early].context == events[late].context)
		return true;
	for (int i = early; i < late; i++)
		if (events[i].action == SERVER_WAIT &&
		    events[i].context == events[late].context &&
		    precedes(early, events[i].fence))
			return true;
	return false;
}

static bool is_finished(int work)
{
	int swaps = 0;

	for (int i = work + 1; i < now; i++) {
		enum action action = events[i].action;

		swaps += action == SWAP;
		if (((action == FINISH || action == READ_PIXELS) &&
		     precedes(work, i)) ||
		    (action == CLIENT_WAIT && precedes(work, events[i].fence)))
			return true;
	}
	return swaps > FRAMES_IN_FLIGHT;
}

static bool touches(int i, enum action action, int cell)
{
	const struct event *event = &events[i];

	return event->action == action && event->buffer == events[now].buffer &&
	       cell >= event->first && cell < event->first + event->count;
}

/* A write through a persistent map belongs to no context, but its flush does. */
static bool changes(int i, int cell)
{
	return touches(i, COMPUTE, cell) || touches(i, FLUSH_RANGE, cell) ||
	       (touches(i, WRITE, cell) && events[i].buffer < BY_COHERENT);
}

static bool is_bound_after(int change)
{
	for (int i = change; i < now; i++)
		if (events[i].action == BIND &&
		    events[i].context == events[now].context &&
		    events[i].buffer == events[now].buffer)
			return true;
	return false;
}

static bool has_barrier(int write, GLbitfield bit)
{
	for (int i = write; i < now; i++)
		if (events[i].action == BARRIER && events[i].bit == bit &&
		    (events[i].context == events[write].context ||
		     events[i].context == events[now].context))
			return true;
	return false;
}

static bool is_followed_by(int earlier, enum action action, int cell)
{
	for (int i = earlier + 1; i < now; i++)
		if (touches(i, action, cell))
			return true;
	return false;
}

enum hazard {
	RACE = 1,
	UNFLUSHED = 2,
	MISSING_BARRIER = 4,
	UNDECIDED = 8
};

static GLbitfield bit_needed(enum action action)
{
	if (action == DRAW)
		return GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT;
	return action == COMPUTE ? GL_SHADER_STORAGE_BARRIER_BIT :
				   GL_BUFFER_UPDATE_BARRIER_BIT;
}

/* Between the present event and the earlier one @i, in one cell. */
static unsigned int hazards_with(int i, int cell)
{
	const struct event *event = &events[now];
	unsigned int found = 0;

	if (event->action == WRITE && event->buffer != BY_COMMAND)
		return touches(i, DRAW, cell) && !is_finished(i) ? RACE : 0;
	if (changes(i, cell) && !precedes(i, now) && !is_finished(i))
		found |= RACE;
	/* Which later changes hide a stale binding is not for this to settle. */
	if (changes(i, cell) && events[i].context != event->context &&
	    event->action != WRITE && !is_bound_after(i))
		found |= event->action == DRAW && event->count == 1 &&
					 !is_followed_by(i, WRITE, cell) &&
					 !is_followed_by(i, COMPUTE, cell) &&
					 !is_followed_by(i, FLUSH_RANGE, cell) ?
				 RACE :
				 UNDECIDED;
	if (touches(i, WRITE, cell) && event->buffer == BY_EXPLICIT &&
	    !is_followed_by(i, FLUSH_RANGE, cell))
		found |= UNFLUSHED;
	if (touches(i, COMPUTE, cell) && !is_followed_by(i, WRITE, cell) &&
	    !has_barrier(i, bit_needed(event->action)))
		found |= MISSING_BARRIER;
	return found;
}

static unsigned int hazards_of_now(void)
{
	const struct event *event = &events[now];
	unsigned int found = 0;

	if (event->action != DRAW && event->action != WRITE &&
	    event->action != COMPUTE)
		return 0;
	for (int i = 0; i < now; i++) {
		for (int cell = 0; cell < CELLS; cell++) {
			unsigned int more = hazards_with(i, cell);

			/* Between contexts, all of a shader's block is in use. */
			if (touches(now, event->action, cell))
				found |= more;
			else if (event->action == COMPUTE)
				found |= more & ~MISSING_BARRIER;
		}
	}
	return found;
}

/* Returns false if it makes no sense here. */
static bool choose(struct event *event)
{
	static const GLbitfield bits[] = { GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT,
					   GL_SHADER_STORAGE_BARRIER_BIT,
					   GL_BUFFER_UPDATE_BARRIER_BIT };

	*event = (struct event){ .context = below(CONTEXTS) };
	event->action = below(3) ? below(ACTIONS) : below(WRITE + 1);
	event->buffer = event->action == COMPUTE     ? BY_COMMAND :
			event->action == FLUSH_RANGE ? BY_EXPLICIT :
						       below(BUFFERS);
	event->first = below(CELLS);
	event->count = 1 + below(CELLS - event->first);
	event->bit = bits[below(3)];
	event->fence = below(now + 1);
	/* These would leave little unfinished. */
	if (event->action >= FINISH && below(2))
		return false;
	return (event->action != CLIENT_WAIT && event->action != SERVER_WAIT) ||
	       events[event->fence].action == FENCE;
}

static struct {
	EGLContext context;
	EGLSurface surface;
	GLuint computer; /* Not shared, since its uniform changes. */
} stages[CONTEXTS];
static GLuint buffers[BUFFERS];
static char *maps[BUFFERS];

static void enter(int number)
{
	EGLSurface surface = stages[number].surface;

	REQUIRE(eglMakeCurrent(display, surface, surface,
			       stages[number].context));
}

/*
 * One vertex array has all of the buffers, so a draw need bind nothing. The
 * shaders pick theirs, by attribute and by binding.
 */
static GLuint drawers[BUFFERS];

static void set_up(void)
{
	for (int i = 0; i < CONTEXTS; i++) {
		context = stages[i].context = stage(CORE, stages[0].context);
		make_current_with_pbuffer();
		stages[i].surface = eglGetCurrentSurface(EGL_DRAW);
		stages[i].computer = use_compute(
			"layout(local_size_x = 1) in;"
			"layout(binding = 0) buffer B { uvec4 cells[]; };"
			"layout(location = 0) uniform int first;"
			"void main() { cells[first + gl_WorkGroupID.x] += 0x01010101u; }");
	}
	for (int i = 0; i < BUFFERS; i++) {
		char source[128];

		snprintf(source, sizeof(source),
			 "layout(location = %d) in vec4 at;"
			 "void main() { gl_Position = at; }",
			 i);
		drawers[i] = use_program(source, FS_WHITE);
	}
}

static void bind(enum buffer buffer)
{
	glBindBuffer(GL_ARRAY_BUFFER, buffers[buffer]);
	set_attribute(buffer, 4, VERTEX, NULL);
}

static void create_buffers(const char *label)
{
	static const char zeros[CELLS * VERTEX];

	glCreateBuffers(BUFFERS, buffers);
	for (int i = 0; i < BUFFERS; i++) {
		set_label(buffers[i], label);
		glNamedBufferStorage(buffers[i], sizeof(zeros), zeros,
				     COHERENT | GL_DYNAMIC_STORAGE_BIT);
		if (i >= BY_COHERENT)
			maps[i] = glMapNamedBufferRange(
				buffers[i], 0, sizeof(zeros),
				i == BY_COHERENT ? COHERENT :
						   PERSISTENT | EXPLICIT);
	}
	glFinish();
	for (int i = 0; i < CONTEXTS; i++) {
		enter(i);
		for (int buffer = 0; buffer < BUFFERS; buffer++)
			bind(buffer);
		glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0,
				 buffers[BY_COMMAND]);
	}
}

static void write_cells(enum buffer buffer, GLintptr offset, GLsizeiptr size)
{
	char data[CELLS * VERTEX];

	if (buffer == BY_COMMAND) {
		scribble(data, size);
		glNamedBufferSubData(buffers[buffer], offset, size, data);
	} else if (buffer == BY_UNSYNCHRONIZED) {
		scribble(glMapNamedBufferRange(buffers[buffer], offset, size,
					       UNSYNCHRONIZED),
			 size);
		glUnmapNamedBuffer(buffers[buffer]);
	} else {
		scribble(maps[buffer] + offset, size);
	}
}

static void perform(struct event *event)
{
	GLintptr offset = (GLintptr)event->first * VERTEX;
	GLsizeiptr size = (GLsizeiptr)event->count * VERTEX;

	enter(event->context);
	switch (event->action) {
	case DRAW:
		glUseProgram(drawers[event->buffer]);
		glDrawArrays(GL_POINTS, event->first, event->count);
		break;
	case WRITE:
		write_cells(event->buffer, offset, size);
		break;
	case FLUSH_RANGE:
		glFlushMappedNamedBufferRange(buffers[BY_EXPLICIT], offset,
					      size);
		break;
	case COMPUTE:
		glUseProgram(stages[event->context].computer);
		glUniform1i(0, event->first);
		glDispatchCompute(event->count, 1, 1);
		break;
	case BARRIER:
		glMemoryBarrier(event->bit);
		break;
	case BIND:
		bind(event->buffer);
		break;
	case FENCE:
		event->sync = fence();
		break;
	case CLIENT_WAIT:
		glClientWaitSync(events[event->fence].sync,
				 GL_SYNC_FLUSH_COMMANDS_BIT, UINT64_MAX);
		break;
	case SERVER_WAIT:
		glWaitSync(events[event->fence].sync, 0, GL_TIMEOUT_IGNORED);
		break;
	case FINISH:
		glFinish();
		break;
	case READ_PIXELS:
		read_pixel();
		break;
	default:
		swap();
	}
}

static void print_steps(void)
{
	static const char *const names[ACTIONS] = {
		"draw",	       "write",	 "flush", "compute",
		"barrier",     "bind",	 "fence", "client-wait",
		"server-wait", "finish", "read",  "swap",
	};

	for (const struct event *event = events; event < events + now;
	     event++) {
		printf(" %td. %d %s", event - events, event->context,
		       names[event->action]);
		if (event->action <= COMPUTE || event->action == BIND)
			printf(" %d[%d+%d]", event->buffer, event->first,
			       event->count);
		else if (event->action == BARRIER)
			printf(" %#x", event->bit);
		else if (event->action == CLIENT_WAIT ||
			 event->action == SERVER_WAIT)
			printf(" %d", event->fence);
		putchar(';');
	}
	putchar('\n');
}

static void run_schedule(unsigned int seed)
{
	unsigned int hazards = 0;
	char label[16];

	snprintf(label, sizeof(label), "%u", seed);
	random_state = seed * 2654435761u;
	create_buffers(label);
	for (now = 0; now < STEPS && !hazards; now++) {
		struct event *event = &events[now];
		bool may_end = now >= STEPS / 2 && below(2);

		do
			while (!choose(event))
				;
		while ((hazards = hazards_of_now()) &&
		       (!may_end || hazards & UNDECIDED));
		perform(event);
	}
	printf("%u%s%s%s:", seed, hazards & RACE ? " race" : "",
	       hazards & UNFLUSHED ? " unflushed" : "",
	       hazards & MISSING_BARRIER ? " missing-barrier" : "");
	print_steps();
	for (int i = 0; i < CONTEXTS; i++) {
		enter(i);
		glFinish();
	}
	while (now--)
		glDeleteSync(events[now].sync);
	REQUIRE(glGetError() == GL_NO_ERROR);
	glDeleteBuffers(BUFFERS, buffers);
}

/* The argument is the first seed, a comma, and how many to run. */
SCENARIO(random_schedules)
{
	char *rest;
	unsigned int first = strtoul(argument, &rest, 10);
	unsigned int count = strtoul(rest + 1, NULL, 10);

	set_up();
	for (unsigned int seed = first; seed < first + count; seed++)
		run_schedule(seed);
}
