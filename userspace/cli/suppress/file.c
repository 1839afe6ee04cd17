// SPDX-License-Identifier: MIT
#include "cli/suppress/file.h"

#include <iconv.h>
#include <stdbool.h>
#include <string.h>

#include "cli/support/support.h"

#define MAX_FILE_SIZE (16 << 20)

/* UTF-16, as Windows tools write it, shows in its mark or its zero bytes. */
static const char *wide_encoding(const char *data, size_t size)
{
	if (size < 2)
		return NULL;
	if (!memcmp(data, "\xff\xfe", 2) || (data[0] && !data[1]))
		return "UTF-16LE";
	if (!memcmp(data, "\xfe\xff", 2) || (!data[0] && data[1]))
		return "UTF-16BE";
	return NULL;
}

char *suppressions_decode(const char *data, size_t size)
{
	const char *encoding = wide_encoding(data, size);
	size_t room = 2 * size;
	char *text = xzalloc(room + 1), *end = text;
	bool valid = true;

	if (encoding) {
		iconv_t converter = iconv_open("UTF-8", encoding);

		valid = (intptr_t)converter != -1;
		if (valid) {
			valid = iconv(converter, (char **)&data, &size, &end,
				      &room) != (size_t)-1;
			iconv_close(converter);
		}
	} else {
		end = mempcpy(text, data, size);
	}
	if (valid && text + strlen(text) == end)
		return text;
	free(text);
	return NULL;
}

char *suppressions_read(const char *path, char **text)
{
	size_t size;
	char *data = read_file(path, MAX_FILE_SIZE, &size);

	*text = NULL;
	if (!data)
		return xasprintf("cannot read suppressions from %s: %m", path);
	if (size < MAX_FILE_SIZE)
		*text = suppressions_decode(data, size);
	free(data);
	if (*text)
		return NULL;
	return xasprintf("%s: %s", path,
			 size < MAX_FILE_SIZE ?
				 "not a text file; save it as UTF-8" :
				 "too large for a suppressions file");
}

/* A line ends in LF, CR LF, or CR alone. */
const char *suppressions_next_line(const char *line, size_t *length)
{
	const char *end = line + strcspn(line, "\r\n");
	const char *next = end + strspn(end, "\r");

	*length = end - line;
	if (*next == '\n')
		return next + 1;
	return *end ? end + 1 : end;
}
