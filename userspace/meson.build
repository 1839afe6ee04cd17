# SPDX-License-Identifier: MIT
userspace_inc = include_directories('.')
subdir('cli')
