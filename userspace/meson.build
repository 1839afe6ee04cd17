# SPDX-License-Identifier: MIT
userspace_inc = include_directories('.')
