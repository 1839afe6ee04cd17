# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Shared by the scripts behind ./run. Progress goes to stderr, so that stdout
# carries only a script's result.

set -euo pipefail
shopt -s inherit_errexit

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
BUILD=$(realpath -m "${GEMGL_BUILD:-$ROOT/build}")
CACHE=$(realpath -m "${GEMGL_CACHE:-$ROOT/build/cache}")
export GEMGL_BUILD=$BUILD GEMGL_CACHE=$CACHE
# depmod and modprobe are not on an ordinary user's PATH.
PATH=$PATH:/usr/sbin:/sbin
# By Debian's name for it.
case $HOSTTYPE in
x86_64) HOST_ARCH=amd64 ;;
aarch64) HOST_ARCH=arm64 ;;
*) HOST_ARCH=$HOSTTYPE ;;
esac
export HOST_ARCH

say() {
	printf 'run: %s\n' "$*" >&2
}

die() {
	say "$@"
	exit 1
}

# lock FILE WHAT: hold FILE until this shell or subshell exits.
lock() {
	local fd

	mkdir -p "$(dirname "$1")"
	exec {fd}>>"$1"
	if ! flock -w 5 "$fd"; then
		say "waiting for another run that is busy with $2"
		flock "$fd"
	fi
}

# logged LOG COMMAND...: run a long command with its output in LOG. Shows the
# latest line now and then, and the end of the log if the command fails.
logged() {
	local log=$1 status=0
	shift

	"$@" 2>&1 </dev/null | tee "$log" | show_progress || status=$?
	if ((status)); then
		tail -n 60 "$log" | cut -c 1-300 >&2
		die "'$*' failed with status $status"
	fi
}

show_progress() {
	local line start=$SECONDS shown=$SECONDS

	while IFS= read -r line; do
		if ((SECONDS - shown >= 15)); then
			shown=$SECONDS
			say "  $((shown - start)) s: ${line:0:70}"
		fi
	done
}

# Kbuild cannot work in a folder whose path holds a space, a colon or the like.
kbuild_accepts() {
	[[ $1 =~ ^[[:alnum:]/._+-]+$ ]]
}

# Sets SCRATCH to a folder that Kbuild accepts and that goes when this shell or
# subshell exits.
make_scratch() {
	local parent=${TMPDIR:-/tmp}

	kbuild_accepts "$parent" || parent=/tmp
	SCRATCH=$(mktemp -d "$parent/gemgl.XXXXXX")
	trap 'rm -rf "$SCRATCH"' EXIT
}

# cached NAME FILLER [ARG...]: prints the path of a cache entry. The command
# FILLER fills it once, and it appears whole or not at all.
cached() {
	local entry=$CACHE/$1 filler=$2

	[[ -d $entry ]] || (
		lock "$entry.lock" "$1"
		[[ ! -d $entry ]] || exit 0
		rm -rf "$entry.part"
		mkdir "$entry.part"
		"$filler" "$entry.part" "${@:3}" >&2
		mv "$entry.part" "$entry"
	)
	echo "$entry"
}
