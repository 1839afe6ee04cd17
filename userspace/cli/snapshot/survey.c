// SPDX-License-Identifier: MIT
#include "cli/snapshot/survey.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "cli/judge/coverage.h"

static char *explain_unchecked(const struct family *family)
{
	const struct relative *first = family->members;

	for (size_t i = 1; i < family->count; i++)
		if (family->members[i].session)
			return xasprintf(
				"process %d (%s) is not being checked; did you mean its descendant %d (%s)?",
				first->pid, first->name, family->members[i].pid,
				family->members[i].name);
	return xasprintf(
		"process %d (%s) is not being checked; start the program with 'gemgl check'",
		first->pid, first->name);
}

static char *explain_refusal(const struct relative *relative, int error)
{
	if (error == ESRCH)
		return xasprintf("there is no process %d, or it has ended",
				 relative->pid);
	if (error == EACCES || error == EPERM)
		return xasprintf(
			"cannot look into process %d: it is another user's, or it forbids debugging",
			relative->pid);
	if (error == ENOENT)
		return xasprintf(
			"the records of process %d are gone: its check has ended, or they were removed",
			relative->pid);
	return xasprintf("cannot look into process %d: %s", relative->pid,
			 strerror(error));
}

/* Where one check runs inside another, that which has a ledger is meant. */
static const struct relative *member_with_session(const struct family *family)
{
	for (size_t i = 0; i < family->count; i++)
		if (family->members[i].ledger && family->members[i].session)
			return &family->members[i];
	return family->members;
}

static char *read_session(const struct family *family,
			  struct session_file *session)
{
	const struct relative *member = member_with_session(family);
	int fd = relative_open(member, member->session);
	bool is_ours;

	if (fd < 0)
		return explain_refusal(member, errno);
	is_ours = pread(fd, session, sizeof(*session), 0) == sizeof(*session) &&
		  lseek(fd, 0, SEEK_END) == sizeof(*session) &&
		  session->magic == FORMAT_MAGIC;
	close(fd);
	if (!is_ours)
		return xasprintf(
			"process %d is being checked by another version of gemgl; use that one",
			member->pid);
	return session->check ? NULL :
				explain_unchecked(
					&(struct family){ family->members, 1 });
}

static void note_unchecked(struct census *census, const struct family *family,
			   const struct session_file *session)
{
	struct report report = {};

	coverage_judge(&report, session);
	for (size_t i = 0; i < report.unchecked_count; i++)
		for (size_t j = 0; j < family->count; j++)
			if (report.unchecked[i].pid ==
			    (uint64_t)family->members[j].pid)
				text_set_add(&census->notes,
					     report.unchecked[i].message);
	report_clear(&report);
}

/* 0, or the number of an error. */
static int add_ledger(struct census *census, const struct relative *member)
{
	int fd = relative_open(member, member->ledger), error = 0;
	const struct ledger_header *header;
	struct reading reading;

	if (fd < 0)
		return errno;
	if (!reading_take(&reading, fd))
		error = errno;
	close(fd);
	header = view_follow(&reading.earlier, 0, RECORD_HEADER);
	/* With no magic yet it is being made, and there is no object either. */
	if (!error && header && header->magic) {
		if (view_header(&reading.later))
			census_add(census, member, &reading);
		else
			error = EBADMSG;
	}
	reading_clear(&reading);
	return error;
}

/* The child of a vfork() has the mappings of its parent. */
static bool shares_ledger(const struct family *family, size_t index)
{
	for (size_t i = 0; i < index; i++)
		if (!compare_text(family->members[i].ledger,
				  family->members[index].ledger))
			return true;
	return false;
}

static char *add_members(struct census *census, const struct family *family)
{
	for (size_t i = 0; i < family->count; i++) {
		const struct relative *member = &family->members[i];
		int error = member->error;

		if (member->ledger && !shares_ledger(family, i))
			error = add_ledger(census, member);
		if (error && relative_has_ended(member))
			error = ESRCH;
		if (error && !i)
			return explain_refusal(member, error);
		if (error && error != ESRCH) {
			census_note(census, explain_refusal(member, error));
			census->is_incomplete |= member->ledger != NULL;
		}
	}
	return NULL;
}

static char *survey_family(const struct family *family, struct census *census)
{
	const struct relative *first = family->members;
	struct session_file session = {};
	char *problem;

	if (first->error)
		return explain_refusal(first, first->error);
	if (!first->session)
		return explain_unchecked(family);
	problem = read_session(family, &session);
	if (problem)
		return problem;
	census->run = xasprintf("%016" PRIx64, session.start_ns);
	census->kinds = session.settings.kinds & KINDS_ALL;
	census->elapsed_ns = monotonic_ns() - session.start_ns;
	note_unchecked(census, family, &session);
	return add_members(census, family);
}

char *survey(pid_t pid, struct census *census)
{
	struct family family = family_of(pid);
	char *problem = survey_family(&family, census);

	family_clear(&family);
	census_finish(census);
	return problem;
}
