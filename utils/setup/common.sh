# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2034 # The locations are for the scripts that source this.
#
# Locations and helpers shared by the set-up scripts

source_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cache_dir=${ACAMERA_CACHE_DIR:-${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/acamera}
build_dir=${ACAMERA_BUILD_DIR:-$source_dir/build}

progress() {
	printf 'acamera: %s\n' "$*" >&2
}

die() {
	progress "error: $*"
	exit 1
}

# Run a command that only matters when it fails: logged LOG COMMAND...
logged() {
	local log=$1
	shift
	"$@" >"$log" 2>&1 && return
	tail -n 40 "$log" >&2
	die "'$1' failed; its whole output is in $log"
}

# Keep other clones and terminals out until the calling subshell ends.
lock() {
	mkdir -p "$(dirname "$1")" || die "cannot create $(dirname "$1")"
	exec 9>"$1"
	flock -n 9 && return
	progress "waiting for another build to finish"
	flock 9
}

# The code generators need the distribution's Python modules, which a pyenv or
# virtual environment earlier on PATH would hide.
prefer_system_python() {
	python3 -c 'import jinja2, ply, yaml' 2>/dev/null || PATH=/usr/bin:$PATH
}

# Paths relative to the tree let another clone reuse this one's objects.
share_compiler_cache() {
	export CCACHE_DIR=${CCACHE_DIR:-$cache_dir/ccache}
	export CCACHE_BASEDIR=$1
	export CCACHE_NOHASHDIR=1
	# Otherwise each miss also runs the preprocessor, which cannot use a precompiled header.
	export CCACHE_DEPEND=1
}

# Ninja starts two more jobs than there are cores, which small boards lack the memory for.
compile() {
	ninja -C "$1" -j "${ACAMERA_JOBS:-$(nproc)}" "${@:2}" >&2
}

is_elf() {
	printf '\177ELF' | cmp --silent --bytes=4 - "$1"
}
