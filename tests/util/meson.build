# SPDX-License-Identifier: MIT
executable('util-lock', 'lock.c', dependencies: [tap_dep, threads, util_dep])
executable('util-range-map', 'range_map.c', dependencies: [tap_dep, util_dep])
