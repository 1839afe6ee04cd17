# SPDX-License-Identifier: MIT
install_headers('../../include/gemgl/gtest.h', subdir: 'gemgl')

# Under /usr/local, Meson's own choice is a folder that Debian's Python ignores.
# So ask for one that is searched, and let the system's Python have the last word.
python_dir = 'lib/python3/dist-packages'
foreach interpreter : [python, find_program('/usr/bin/python3', required: false)]
  if interpreter.found()
    python_dir = run_command(
      interpreter, '-c', '''
import site, sys
lib = sys.argv[1].rstrip("/") + "/lib"
print(next((path for path in site.getsitepackages() if path.startswith(lib)), sys.argv[2]))''',
      get_option('prefix'), python_dir,
      check: true,
    ).stdout().strip()
  endif
endforeach
install_data('pytest_gemgl.py', install_dir: python_dir)
