# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash
#
# Assertions on a command's status and output

fail() {
	printf '%s\n' "${output:-}" | tail -n 40 >&2
	echo "FAILED: $*" >&2
	exit 1
}

passed() {
	echo "ok: $*" >&2
}

# expect STATUS COMMAND... keeps what it printed in `output`. A crash has another status.
expect() {
	local wanted=$1 status=0
	shift

	last_command=$*
	output=$("$@" 2>&1 </dev/null) || status=$?
	((status == wanted)) || fail "'$*' exited with $status, not $wanted"
}

printed() {
	grep -qE -e "$1" <<<"$output" || fail "'$last_command' did not print '$1'"
}

not_printed() {
	[[ $(grep -cE -e "$1" <<<"$output") == 0 ]] || fail "'$last_command' printed '$1'"
}
