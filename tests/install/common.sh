# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# What the install suites share.

# shellcheck source=tests/tools/tap.sh
. tests/tools/tap.sh

cp tests/install/app.c "$work"

# copy_sources DIR: the working tree, without what has been built in it.
copy_sources() {
	mkdir -p "$1" &&
		tar -c --anchored --exclude='./build*' --exclude=./.git --exclude='./obj-*' \
			--exclude="./$(realpath --relative-to . "$GEMGL_BUILD")" . | tar -x -C "$1"
}

# What app.c prints when it runs on DEVICE with the library from under PATH.
on_gemgl() {
	echo "gemgl.*$1.*; handles 1 then 0; ${2-}"
}

# bare COMMAND...: with no variable that could point to gemgl.
bare() {
	env -i PATH=/usr/bin:/bin "$@"
}
