# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# The compiler of a Debian release, for use on any host. Its programs and the
# kernel's build tools may need a newer C library than the host's, so each is
# replaced by a script that starts it with the release's own.

# use_own_libraries DIR...: they then need the compiler's bin on PATH.
use_own_libraries() {
	local program

	find "$@" -type f -perm -u+x ! -name '*.so*' ! -name '*.elf' | while read -r program; do
		cmp -s -n 4 "$program" <(printf '\177ELF') || continue
		mv "$program" "$program.elf"
		# shellcheck disable=SC2016 # for the script
		printf '#!/bin/sh\nexec with-own-libraries "$0" "$@"\n' >"$program"
		chmod +x "$program"
	done
}

# fill_compiler DIR RELEASE PACKAGE
fill_compiler() {
	local out=$1 unused=(--exclude='*lto-dump*' --exclude='lib*san.*' --exclude=gconv)

	# Only a cross-compiler builds programs as well as modules.
	[[ $3 == *-linux-gnu ]] || unused+=(--exclude='*.a' --exclude='*lto1')
	say "downloading $3 of Debian $2 (about 60 MB)"
	open_archive "$2"
	download_with_dependencies "$out" "$3" libelf1 libssl3
	unpack "$out" --exclude=./usr/share "${unused[@]}"
	mv "$out/unpacked/usr" "$out"
	rm -r "$out/unpacked"
	use_own_libraries "$out"/usr/{bin,lib*/gcc*}
	cat >"$out/usr/bin/with-own-libraries" <<-END
		#!/bin/sh
		libraries=\${0%/*}/../lib/$HOSTTYPE-linux-gnu
		name=\$1 program=\$1
		shift
		[ ! -L "\$name" ] || program=\$(realpath "\$name")
		exec "\$libraries"/ld-linux-*.so.? --library-path "\$libraries" \\
			--argv0 "\$name" "\$program.elf" "\$@"
	END
	chmod +x "$out/usr/bin/with-own-libraries"
}

# compiler RELEASE PACKAGE: the folder with its programs.
compiler() {
	local tree

	tree=$(cached "$1-$2" fill_compiler "$@")
	echo "$tree/usr/bin"
}
