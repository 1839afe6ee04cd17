# SPDX-License-Identifier: MIT
subdir('device')
subdir('gl')
subdir('renderer')
subdir('bench')
subdir('check')
subdir('display')
