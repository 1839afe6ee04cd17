# SPDX-License-Identifier: MIT
subdir('device')
subdir('gl')
subdir('bench')
subdir('check')
subdir('display')
