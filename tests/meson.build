# SPDX-License-Identifier: MIT
subdir('device')
