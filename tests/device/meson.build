# SPDX-License-Identifier: MIT
executable('device-units', 'units.c', dependencies: [device_dep, tap_dep])
