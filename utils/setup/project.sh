# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154 # The locations come from common.sh and libcamera.sh.
#
# Build the project, and run programs from the build

# utils/run and utils/check share one build, so both turn warnings into errors. With a compiler
# that has not been tried only the check does, so that a new warning cannot stop a user.
default_options() {
	local compiler=${CXX:-c++} strict=${ACAMERA_WERROR:-false}

	case $("$compiler" -dumpmachine):$("$compiler" -dumpversion) in
	x86_64-linux-gnu:1[246]) strict=true ;;
	esac

	echo "-Dprecompile=true -Dwerror=$strict ${ACAMERA_MESON_OPTIONS:-}"
}

# build_project DIR 'MESON OPTIONS' [TARGET...]
# Paths may have spaces, so the prefix and the cross file are in build_prefix and build_cross_file.
build_project() (
	local dir=$1 options
	read -r -a options <<<"$2"
	shift 2

	[[ -z ${build_prefix:-} ]] || options+=("--prefix=$build_prefix")
	[[ -z ${build_cross_file:-} ]] || options+=("--cross-file=$build_cross_file")
	options+=("-Dpkg_config_path=$libcamera_prefix/lib/pkgconfig"
		"-Dlibcamera_source=$libcamera_dir/source" "-Dlibcamera_build=$libcamera_dir/build")

	lock "$dir/.lock"
	share_compiler_cache "$source_dir"

	# A build remembers where it, its source and libcamera are, and cannot follow a move.
	local stamp="$source_dir $dir ${options[*]}"
	# Nor does it notice when the benchmarks' optional peer is installed or removed.
	[[ ! -e /usr/include/opencv4/opencv2/photo.hpp ]] || stamp+=" opencv"
	if [[ ! -e $dir/build.ninja || $(cat "$dir/.configured" 2>/dev/null) != "$stamp" ]]; then
		progress "configuring $dir"
		rm -rf "$dir/meson-private" "$dir/meson-info" "$dir/build.ninja"
		logged "$dir/setup.log" meson setup "$dir" "$source_dir" "${options[@]}"
		echo "$stamp" >"$dir/.configured"
	fi

	[[ $(ninja -C "$dir" -n "$@" 2>&1) != *"no work to do"* ]] || exit 0

	progress "building in $dir"
	compile "$dir" "$@" || die "the build failed"
)

# require_tests FILTER PROGRAM... GoogleTest passes when a pattern matches nothing, as after a test is renamed.
require_tests() {
	local patterns pattern program
	IFS=: read -r -a patterns <<<"$1"

	for pattern in "${patterns[@]}"; do
		for program in "${@:2}"; do
			[[ $("$program" --gtest_list_tests --gtest_filter="$pattern") != *$'\n  '* ]] || continue 2
		done
		die "no test matches $pattern"
	done
}

export_environment() {
	local program

	for program in "$libcamera_prefix/bin" "$build_dir"/utils/{sim,frame,ctl,still,tune} "$build_dir/test/bench"; do
		PATH=$program:$PATH
	done

	# LD_PRELOAD is split at spaces, so the folders go on the library path instead.
	export LD_LIBRARY_PATH=$libcamera_prefix/lib:$build_dir/src/pipeline:$build_dir/src/loader${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
	export LD_PRELOAD=libacamera-loader.so${LD_PRELOAD:+ $LD_PRELOAD}

	export GST_PLUGIN_PATH=$libcamera_prefix/lib/gstreamer-1.0${GST_PLUGIN_PATH:+:$GST_PLUGIN_PATH}
	export LIBCAMERA_PIPELINES_MATCH_LIST=${LIBCAMERA_PIPELINES_MATCH_LIST:-acamera}
	export LIBCAMERA_IPA_MODULE_PATH=${LIBCAMERA_IPA_MODULE_PATH:+$LIBCAMERA_IPA_MODULE_PATH:}$build_dir/src/ipa/module
	export LIBCAMERA_IPA_PROXY_PATH=${LIBCAMERA_IPA_PROXY_PATH:+$LIBCAMERA_IPA_PROXY_PATH:}$build_dir/src/ipa/worker
	export LIBCAMERA_IPA_CONFIG_PATH=${LIBCAMERA_IPA_CONFIG_PATH:+$LIBCAMERA_IPA_CONFIG_PATH:}$build_dir/tuning
	export ACAMERA_PLUGIN_PATH=${ACAMERA_PLUGIN_PATH:+$ACAMERA_PLUGIN_PATH:}$build_dir/examples
	export ACAMERA_SENSOR_PATH=${ACAMERA_SENSOR_PATH:+$ACAMERA_SENSOR_PATH:}$source_dir/sensor_helpers
}
