# SPDX-License-Identifier: MIT
foreach name : ['corpus', 'shapes']
  executable(name, f'@name@.c', dependencies: [cli_core_dep, tap_dep, cc.find_library('m')])
endforeach
