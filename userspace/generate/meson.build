# SPDX-License-Identifier: MIT
gl_xml = get_option('gl_xml')
if not import('fs').is_file(gl_xml)
  error(gl_xml, 'is missing: install khronos-api, or set -Dgl_xml=PATH')
endif

generated = custom_target('entry points',
  output: [
    'entry_points.c',
    'mesa_commands.h',
    'offered_extensions.h',
    'all_commands.h',
    'pixel_enums.h',
    'format_sizes.h',
    'followed.c',
    'renamed.c',
    'described.c',
    'poisoned.c',
    'limited.c',
  ],
  command: [find_program('python3'), '-B', files('generate.py'), gl_xml, '@OUTDIR@'],
  depend_files: [
    gl_xml,
    renderer_sources,
    files(
      'calls.py',
      'classify.py',
      'describe_rules.py',
      'describing.py',
      'follow_rules.py',
      'following.py',
      'formats.py',
      'image_calls.py',
      'interposers.py',
      'kinds.py',
      'limiting.py',
      'ordering.py',
      'ordering_rules.py',
      'poisoning.py',
      'registry.py',
      'renaming.py',
      'rules.py',
      'unwrapped.py',
      'wrappers.py',
    ),
  ],
)
checker_headers = [generated[3], generated[4]]
generated_inc = include_directories('.')
