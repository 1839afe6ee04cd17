# SPDX-License-Identifier: MIT
# libunwind gives no trail through arm64's signed return addresses.
has_both = unwinder == 'cfi' and host_machine.cpu_family() == 'x86_64'
foreach name : has_both ? [unwinder, 'libunwind'] : [unwinder]
  executable(f'trails-@name@', 'trails.c',
    '../../userspace/check/record/lookup.c',
    '../../userspace/check/record/ledger.c',
    '../../userspace/check/record/session.c',
    '../../userspace/check/stack/cfi.c',
    '../../userspace/check/stack/modules.c',
    '../../userspace/ledger/request.c',
    f'../../userspace/check/stack/trail_@name@.c',
    dependencies: [dependency('dl'), tap_dep, threads, util_dep],
  )
endforeach

executable('ranges', 'ranges.c',
  '../../userspace/cli/support/progress.c',
  '../../userspace/cli/support/support.c',
  '../../userspace/cli/support/text.c',
  '../../userspace/cli/symbols/ranges.c',
  dependencies: [tap_dep, util_dep],
)
