// SPDX-License-Identifier: MIT
#include "renderer/pinner.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

#include "util/cancel.h"
#include "util/list.h"
#include "util/lock.h"

struct pinner {
	const struct pinner_ops *ops;
	void *display;
	void *context; /* NULL once its display has ended. */
	struct list link;
};

struct errand {
	const struct pinner *pinner;
	bool (*job)(void *data);
	void *data;
	bool done;
};

__thread struct pinner *current_pinner;

static struct lock pinners_lock; /* Guards @pinners and their contexts. */
static struct list pinners = LIST_INIT(pinners);

struct pinner *pinner_create(const struct pinner_ops *ops, void *display,
			     void *context)
{
	struct pinner *pinner = context ? malloc(sizeof(*pinner)) : NULL;

	if (!pinner) {
		if (context)
			ops->destroy(display, context);
		return NULL;
	}
	*pinner = (struct pinner){ .ops = ops,
				   .display = display,
				   .context = context };
	lock_acquire(&pinners_lock);
	list_add(&pinner->link, &pinners);
	lock_release(&pinners_lock);
	return pinner;
}

static void drop_context(struct pinner *pinner)
{
	if (pinner->context)
		pinner->ops->destroy(pinner->display, pinner->context);
	pinner->context = NULL;
}

void pinner_destroy(struct pinner *pinner)
{
	if (!pinner)
		return;
	lock_acquire(&pinners_lock);
	drop_context(pinner);
	list_remove(&pinner->link);
	lock_release(&pinners_lock);
	free(pinner);
}

void pinners_leave_display(const void *display)
{
	struct pinner *pinner;

	lock_acquire(&pinners_lock);
	list_for_each_entry(pinner, &pinners, link)
		if (pinner->display == display)
			drop_context(pinner);
	lock_release(&pinners_lock);
}

static void *run_errand(void *argument)
{
	struct errand *errand = argument;
	const struct pinner *pinner = errand->pinner;

	if (pinner->ops->make_current(pinner->display, pinner->context)) {
		errand->done = errand->job(errand->data);
		pinner->ops->make_current(pinner->display, NULL);
	}
	return NULL;
}

bool pinner_run(struct pinner *pinner, bool (*job)(void *data), void *data)
{
	POSTPONE_CANCELLATION;
	struct errand errand = { .pinner = pinner, .job = job, .data = data };
	sigset_t all, before;
	pthread_t thread;

	/* The program's signals are for its own threads. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	lock_acquire(&pinners_lock);
	if (pinner->context &&
	    !pthread_create(&thread, NULL, run_errand, &errand))
		pthread_join(thread, NULL);
	lock_release(&pinners_lock);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return errand.done;
}
