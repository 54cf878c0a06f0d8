# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154 # The locations come from common.sh and libcamera.sh.
#
# Run clang-tidy on the files that have changed since they last passed

# Clang finds deprecated calls inside libstdc++ 12. The compiler reports ours.
tidy_flags=(-Wno-unknown-warning-option -Wno-deprecated-declarations)

# From release 22 it skips the system's headers, which makes it three times as fast.
tidy_program() {
	command -v clang-tidy-22 || echo clang-tidy
}

# The path of a program of the same release.
tidy_sibling() {
	echo "$(dirname "$(readlink -f "$(command -v "$(tidy_program)")")")/$1"
}

# Each of our source files once, also those that are built only on request. What is shipped is read with no
# precompiled header, as a distribution builds it, so a missing include shows here.
tidy_commands() {
	jq --arg source "$source_dir/" --arg relative "$(realpath --relative-to="$1" "$source_dir")/" '
		map(select(.file | (startswith($relative) or startswith($source)) and (contains("/external/pch/") | not))
		    | select(.file | contains("/src/libcamera/") | not)
		    | .command |= (sub("^[^ ]*ccache "; "") | gsub(" (-includeprecompiled\\.h|-fpch-deps)"; "")))
		| unique_by(.file)' "$1/compile_commands.json"
}

# tidy_keys FOLDER prints "KEY FILE" for each of the folder's commands. KEY changes with the flags and all that is included.
tidy_keys() (
	local salt
	salt=$({ "$(tidy_program)" --version | grep -v CPU && cat "$source_dir/.clang-tidy" "${BASH_SOURCE[0]}"; } | sha256sum)

	cd "$1" || exit
	rm -rf inputs && mkdir inputs || exit

	# One line for each object: its name, and the files that it is made from, between tabs.
	"$(tidy_sibling clang-scan-deps)" -compilation-database compile_commands.json -j "$(nproc)" >rules || exit
	sed -e :a -e '/\\$/ { N; s/\\\n//; ba }' -e 's/\\ /\x01/g; s/: */\t/; s/  */\t/g; s/\x01/ /g' rules >includes
	cut -f 2- includes | tr '\t' '\n' | sort -u | (cd .. && xargs -d '\n' sha256sum) >sums || exit

	# The clone's own path is left out, so that another clone gets the same keys.
	jq -r --arg build "$(dirname "$1")" --arg source "$source_dir" \
		'.[] | [.output, .file, (.command | split($build) | join("") | split($source) | join(""))] | @tsv' \
		compile_commands.json >commands || exit

	awk -F '\t' -v salt="$salt" '
		FILENAME == "sums" { sum[substr($0, 67)] = substr($0, 1, 64); next }
		FILENAME == "commands" { file[$1] = $2; command[$1] = $3; next }
		{
			input = "inputs/" FNR
			print salt, command[$1] >input
			for (i = 2; i <= NF; i++)
				print sum[$i] >input
			close(input)
			print input "\t" file[$1]
		}' sums commands includes >files

	paste -d ' ' <(cut -f 1 files | xargs sha256sum | cut -c -32) <(cut -f 2 files)
)

# precompile_for_tidy FOLDER. Most of a test's time would go on parsing GoogleTest.
precompile_for_tidy() {
	local includes=("-isystem$libcamera_dir/source/include" "-isystem$libcamera_prefix/include/libcamera")

	"$(tidy_sibling clang++)" -std=c++20 -fPIC -pthread -D_FILE_OFFSET_BITS=64 -DGTEST_HAS_PTHREAD=1 \
		-fpch-instantiate-templates "${tidy_flags[@]}" "${includes[@]}" -I"$source_dir/external" \
		-xc++-header "$source_dir/external/pch/test/precompiled.h" -o "$1/test.pch" || return

	jq --arg flags "$(printf ' "%s"' "${includes[@]}" -include-pch "$1/test.pch")" \
		'map(if .command | test("-iquote.*/pch/test") then .command |= sub(" -I"; $flags + " -I") else . end)' \
		"$1/compile_commands.json" >"$1/precompiled.json" && mv "$1/precompiled.json" "$1/compile_commands.json"
}

# check_tidy BUILD
check_tidy() (
	local passed=$cache_dir/tidy work key file stale=()

	cd "$1" || exit
	work=$(pwd -P)/tidy
	mkdir -p "$passed" "$work"
	find "$passed" -type f -mtime +60 -delete

	tidy_commands "$(pwd -P)" >"$work/compile_commands.json" && tidy_keys "$work" >"$work/keys" || exit
	[[ -s $work/keys && $(wc -l <"$work/keys") == $(jq length "$work/compile_commands.json") ]] ||
		die "the includes of some source files could not be listed; see $work"

	while read -r key file; do
		if [[ -e $passed/$key ]]; then
			touch "$passed/$key"
		else
			stale+=("$passed/$key" "$file")
		fi
	done <"$work/keys"

	progress "clang-tidy has $((${#stale[@]} / 2)) of $(wc -l <"$work/keys") files to look at"
	((${#stale[@]})) || exit 0

	precompile_for_tidy "$work" || exit

	# shellcheck disable=SC2016 # The inner shell expands them.
	printf '%s\0' "${stale[@]}" | xargs -0 -n 2 -P "$(nproc)" sh -c '
		report=$("$0" -p tidy --quiet --header-filter="^\.\./" $1 "$3" 2>&1) && exec touch "$2"
		printf "%s\n" "$report"
		exit 1' "$(tidy_program)" "${tidy_flags[*]/#/--extra-arg=}"
)
