# SPDX-License-Identifier: MIT
unwinder = get_option('unwinder')
if unwinder == 'auto'
  unwinder = host_machine.cpu_family() in ['x86_64', 'aarch64'] ? 'cfi' : 'libunwind'
endif

# More optimization and debug information would only make it slow to compile.
check_wrappers = static_library('wrappers', 'calls/wrappers.c', checker_headers,
  include_directories: [userspace_inc, generated_inc],
  gnu_symbol_visibility: 'hidden',
  pic: true,
  override_options: ['optimization=g', 'debug=false'],
)

# The module is declared in ../plugins, so that it is built in the private folder.
check_sources = files(
  'bypass.c',
  'calls/commands.c',
  'calls/errors.c',
  'calls/foreign.c',
  'calls/no_context.c',
  'calls/transfer.c',
  'contents/contents.c',
  'contents/regions.c',
  'contents/surfaces.c',
  'contents/texels.c',
  'contents/undefined_bytes.c',
  'contents/undefined_texels.c',
  'crash.c',
  'dispatch.c',
  'draws/drawn.c',
  'draws/draws.c',
  'draws/index_scan.c',
  'draws/memory.c',
  'draws/phrases.c',
  'draws/reach.c',
  'draws/undefined_reads.c',
  'draws/warn.c',
  'exec.c',
  'failure.c',
  'fault.c',
  'journal/budget.c',
  'journal/compare.c',
  'journal/footprint.c',
  'journal/journal.c',
  'journal/picks.c',
  'journal/queues.c',
  'maps/alias.c',
  'maps/maps.c',
  'maps/strays.c',
  'module.c',
  'objects/history.c',
  'objects/index.c',
  'objects/misuse.c',
  'objects/objects.c',
  'objects/remains.c',
  'objects/stores.c',
  'objects/timeline.c',
  'objects/usage.c',
  'objects/versions.c',
  'poison/origins.c',
  'poison/outputs.c',
  'record/findings.c',
  'record/ledger.c',
  'record/lookup.c',
  'record/session.c',
  'record/spans.c',
  'record/tally.c',
  'span_calls.c',
  'stack/cfi.c',
  'stack/modules.c',
  'stack/python.c',
  'stack/registers.c',
  'stack/stack.c',
  f'stack/trail_@unwinder@.c',
  'sync/accesses.c',
  'sync/barriers.c',
  'sync/exports.c',
  'sync/fences.c',
  'sync/read_maps.c',
  'sync/shadow.c',
  'sync/sharing.c',
  'sync/sync.c',
  'sync/unflushed.c',
  'sync/wording.c',
  '../ledger/request.c',
  '../ledger/series.c',
)

foreach row : import('fs').read('../ledger/finding_kinds.def').split('\n')
  if row.startswith('DRAW_CHECK(')
    check_sources += files('draws' / row.split(',')[1].strip() + '.c')
  endif
endforeach
