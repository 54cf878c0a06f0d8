# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154 # The locations come from common.sh.
#
# Check the formatting, and lint the scripts

# Releases of clang-format disagree, and the tree follows this one.
clang_format_major=14

# project_files PATTERN..., except the copy of a released header, which must stay as it was.
project_files() {
	local pattern names=()
	for pattern; do
		names+=(-o -name "$pattern")
	done

	(cd "$source_dir" && find examples external include sensor_helpers src test utils -type f \( -false "${names[@]}" \) \
		! -path 'test/release/include/*' | sort)
}

# Debian 12's package, for systems that have no other. It runs on its own copies of its libraries.
unpack_clang_format() (
	local root=$1 work=$1.partial mirror package
	local apt=(apt-get -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=/dev/null
		-o "Dir::State::Lists=$work/lists" -o "Dir::State::status=$work/status" -o "Dir::Cache=$work/cache")

	lock "$root.lock"
	[[ ! -d $root ]] || exit 0

	mirror=${ACAMERA_DEBIAN_MIRROR:-$(debian_mirror)} ||
		die "the formatting cannot be checked: install clang-format $clang_format_major"

	progress "unpacking clang-format $clang_format_major, once, in $root"
	rm -rf "$work"
	mkdir -p "$work/lists/partial" "$work/cache/archives/partial" "$work/root"
	touch "$work/status"
	echo "deb $mirror bookworm main" >"$work/sources.list"

	logged "$root.log" "${apt[@]}" update
	logged "$root.log" "${apt[@]}" install -y --download-only --no-install-recommends "clang-format-$clang_format_major"
	for package in "$work"/cache/archives/*.deb; do
		dpkg-deb --extract "$package" "$work/root" || exit
	done

	mv "$work/root" "$root"
	rm -rf "$work"
)

# Sets the array clang_format to a command that runs the right release.
find_clang_format() {
	local program root=$cache_dir/clang-format-$clang_format_major

	for program in "clang-format-$clang_format_major" clang-format; do
		clang_format=("$program")
		[[ $("$program" --version 2>/dev/null) != *"version $clang_format_major."* ]] || return 0
	done

	unpack_clang_format "$root" || return
	clang_format=("$root"/lib/*/ld-linux*.so.? --library-path "$(printf '%s:' "$root"/{,usr/}lib/*-linux-*)"
		"$root/usr/lib/llvm-$clang_format_major/bin/clang-format")
}

# clang-format leaves a line alone if it cannot break it, as in a raw string.
check_line_lengths() {
	awk -v limit="$(sed -n 's/^ColumnLimit: *//p' "$source_dir/.clang-format")" '
		{
			width = 0
			count = split($0, parts, "\t")
			for (i = 1; i < count; i++)
				width = int((width + length(parts[i])) / 8) * 8 + 8
			width += length(parts[count])
		}
		width > limit { print FILENAME ":" FNR ": " width " columns"; status = 1 }
		END { exit status }' "$@"
}

check_format() (
	local clang_format files status=0

	find_clang_format || exit
	mapfile -t files < <(project_files '*.c' '*.cpp' '*.h')
	cd "$source_dir" || exit

	printf '%s\0' "${files[@]}" | xargs -0 -n 64 -P "$(nproc)" "${clang_format[@]}" --dry-run --Werror || status=1
	check_line_lengths "${files[@]}" || status=1
	exit $status
)

check_shell() {
	{
		project_files '*.sh'
		(cd "$source_dir" && grep -rlE '^#!/(usr/)?bin/(env )?(ba)?sh' .ci data external test utils)
	} | sort -u | (cd "$source_dir" && xargs shellcheck --external-sources)
}

# All of it is test code, so there is nothing for a type checker.
check_python() {
	project_files '*.py' | (cd "$source_dir" && xargs /usr/bin/python3 -m flake8 --max-line-length 120)
}
