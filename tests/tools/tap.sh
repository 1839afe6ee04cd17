# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# TAP for suites written in bash. The plan comes last, from `finish`, so a suite
# that dies early has none. $work is a folder that goes when the suite ends.

set -uo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tap_count=0

# check NAME COMMAND...: the command's output is shown if it fails.
check() {
	local name=$1 output
	shift

	tap_count=$((tap_count + 1))
	if output=$("$@" 2>&1); then
		echo "ok $tap_count - $name"
	else
		echo "not ok $tap_count - $name"
		tail -n 50 <<<"$output" | sed 's/^/# /'
		return 1
	fi
}

# require NAME COMMAND...: a check that the rest of the suite depends on.
require() {
	check "$@" || {
		echo "Bail out! $1"
		exit 1
	}
}

# equal ACTUAL EXPECTED
equal() {
	[[ $1 == "$2" ]] || {
		printf 'expected: %s\n     got: %s\n' "$2" "$1"
		return 1
	}
}

# prints PATTERN COMMAND...: the command succeeds and a line of it matches.
prints() {
	local pattern=$1 output status=0
	shift

	output=$("$@" 2>&1) || status=$?
	printf '%s\n' "$output" "status $status; looked for: $pattern"
	((status == 0)) && grep -qE -- "$pattern" <<<"$output"
}

# fails STATUS PATTERN COMMAND...
fails() {
	local expected=$1 pattern=$2 output status=0
	shift 2

	output=$("$@" 2>&1) || status=$?
	printf '%s\n' "$output" "status $status; looked for: $pattern"
	((status == expected)) && grep -qE -- "$pattern" <<<"$output"
}

# include_tap FILE: another program's results become ours, and so does its plan.
include_tap() {
	local line first=$tap_count

	while IFS= read -r line; do
		if [[ $line =~ ^((not )?ok)\ [0-9]+(.*) ]]; then
			tap_count=$((tap_count + 1))
			echo "${BASH_REMATCH[1]} $tap_count${BASH_REMATCH[3]}"
		else
			echo "# ${line#\# }"
		fi
	done <"$1"
	check "${1##*/} met its plan" grep -x "1\.\.$((tap_count - first))" "$1"
}

finish() {
	echo "1..$tap_count"
}
