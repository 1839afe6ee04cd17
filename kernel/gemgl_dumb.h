/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef GEMGL_DUMB_H
#define GEMGL_DUMB_H

#include <linux/types.h>

struct file;

bool gemgl_dumb_takes(struct file *filp, unsigned int cmd);
long gemgl_dumb_ioctl(struct file *filp, unsigned int cmd, void __user *user);

#endif /* GEMGL_DUMB_H */
