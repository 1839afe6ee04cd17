# SPDX-License-Identifier: MIT
# The module is declared in ../gemgl, so that it is built in the private folder.
check_sources = files(
  'alias.c',
  'buffers.c',
  'crash.c',
  'dispatch.c',
  'fault.c',
  'findings.c',
  'history.c',
  'ledger.c',
  'lookup.c',
  'maps.c',
  'module.c',
  'stack.c',
  'stores.c',
  'usage.c',
)
