# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154 # The locations come from common.sh.
#
# Check the formatting, and run the linters

# Releases of clang-format disagree, and the tree follows this one.
clang_format_major=14

# project_files PATTERN...
project_files() {
	local pattern names=()
	for pattern; do
		names+=(-o -name "$pattern")
	done

	(cd "$source_dir" && find examples include sensor_helpers src test utils -type f \( -false "${names[@]}" \) | sort)
}

check_format() {
	local program=clang-format
	command -v "$program-$clang_format_major" >/dev/null && program+=-$clang_format_major

	if [[ $("$program" --version 2>/dev/null) != *"version $clang_format_major."* ]]; then
		progress "NOT checking the formatting: that needs clang-format $clang_format_major"
		return
	fi

	project_files '*.c' '*.cpp' '*.h' | (cd "$source_dir" && xargs "$program" --dry-run --Werror)
}

check_shell() {
	{
		project_files '*.sh'
		(cd "$source_dir" && grep -rlE '^#!/(usr/)?bin/(env )?(ba)?sh' .ci test utils)
	} | sort -u | (cd "$source_dir" && xargs shellcheck --external-sources)
}

# From release 22 it skips the system's headers, which makes it three times as fast.
tidy_program() {
	command -v clang-tidy-22 || echo clang-tidy
}

# Print "KEY FILE" for each source file in a build, where KEY changes with its flags and all that it includes.
tidy_keys() (
	local salt files command
	salt=$("$(tidy_program)" --version && cat "$source_dir/.clang-tidy")

	cd "$1" || exit
	ninja -t deps | awk '/^[^ ]/ { next } NF { sub(/^ +/, ""); printf "%s\t", $0; next } { print "" }' |
		while IFS=$'\t' read -r -a files; do
			# Generated sources and its own are libcamera's to answer for, and deleted ones linger in the log.
			[[ ${files[0]:-} == [./]* && ${files[0]} != */software_isp/* && -e ${files[0]} ]] || continue
			command=$(grep -F -m 1 -e "-c ${files[0]}\"" compile_commands.json) || continue
			printf '%s %s\n' "$(cat - "${files[@]}" <<<"$salt$command" | sha256sum | cut -c -32)" "${files[0]}"
		done | sort -u -k 2
)

# A file that passed is not looked at again until it, or something that it includes, changes.
check_tidy() (
	local passed=$cache_dir/tidy key file stale=()

	mkdir -p "$passed"
	find "$passed" -type f -mtime +60 -delete

	while read -r key file; do
		if [[ -e $passed/$key ]]; then
			touch "$passed/$key"
		else
			stale+=("$passed/$key" "$file")
		fi
	done < <(tidy_keys "$1")

	progress "clang-tidy has $((${#stale[@]} / 2)) files to look at"
	((${#stale[@]})) || exit 0

	cd "$1" || exit
	# Clang finds deprecated calls inside libstdc++ 12. The compiler reports ours.
	# shellcheck disable=SC2016 # The inner shell expands them.
	printf '%s\0' "${stale[@]}" | xargs -0 -n 2 -P "$(nproc)" sh -c '
		report=$("$0" -p . --quiet --header-filter="^\.\./" \
			--extra-arg=-Wno-unknown-warning-option --extra-arg=-Wno-deprecated-declarations "$2" 2>&1) && exec touch "$1"
		printf "%s\n" "$report"
		exit 1' "$(tidy_program)"
)
