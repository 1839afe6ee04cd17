# SPDX-License-Identifier: MIT
# The module is declared in ../plugins, so that it is built in the private folder.
check_sources = files(
  'crash.c',
  'dispatch.c',
  'fault.c',
  'maps/alias.c',
  'maps/maps.c',
  'module.c',
  'objects/history.c',
  'objects/objects.c',
  'objects/stores.c',
  'objects/usage.c',
  'record/findings.c',
  'record/ledger.c',
  'record/lookup.c',
  'stack/stack.c',
)
