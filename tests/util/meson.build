# SPDX-License-Identifier: MIT
executable('util-lock', 'lock.c', dependencies: [tap_dep, threads, util_dep])
