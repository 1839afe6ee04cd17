/* SPDX-License-Identifier: MIT */
/* What `gemgl display` and `gemgl screenshot` share. Failures end the command. */
#ifndef GEMGL_CLI_TOOLS_OUTPUT_H
#define GEMGL_CLI_TOOLS_OUTPUT_H

#include <stdint.h>

/* The index of the output that @text names, as "Virtual-2" or "2". */
uint32_t output_parse(const char *text);
/* The device's folder in sysfs for the nodes that @prefix starts. The caller frees it. */
char *output_node_folder(const char *prefix);
/* The render node: opening the primary one could lock a compositor out. */
int output_open_device(void);
/* Explains errno after an ioctl on @output, which was to @what. */
_Noreturn void output_fail(uint32_t output, const char *what);
_Noreturn void output_fail_no_display(void);

#endif
