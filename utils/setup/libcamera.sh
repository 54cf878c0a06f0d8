# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2034,SC2154 # Variables are shared with the other scripts.
#
# Fetch, build and cache an unmodified libcamera

libcamera_version=0.7.2
libcamera_tarball=libcamera_$libcamera_version.orig.tar.gz
libcamera_sha256=e27f5670fe9443eebc8e2f24235cd20b533324ef481a3684d34c78f1c3a12afb
libcamera_git=https://git.libcamera.org/libcamera/libcamera.git
libcamera_commit=191e202178f02430b5942397c70d215cdd2056fa

# Without udev libcamera lists devices from sysfs, where acamera-sim can add its own.
libcamera_options=(
	--buildtype=plain -Doptimization=2 --libdir=lib --wrap-mode=nodownload
	-Dwerror=false -Dauto_features=disabled
	-Dpipelines=mali-c55 -Dipas=mali-c55
	-Dcam=enabled -Dapps-output-dng=enabled -Dlc-compliance=enabled
	-Dgstreamer=enabled -Dv4l2=enabled
)

libcamera_key=$(printf '%s\n' "${libcamera_options[@]}" "${ACAMERA_LIBCAMERA_SOURCE:-}" | sha256sum)
libcamera_dir=$cache_dir/libcamera-$libcamera_version-${libcamera_key:0:8}
libcamera_prefix=$libcamera_dir/prefix

tarball_is_good() {
	[[ -f $1 ]] && [[ $(sha256sum <"$1") == "$libcamera_sha256 "* ]]
}

# Debian's source package, through a private apt state that leaves the host's alone.
# The checksum vouches for the file, so the suite's signing key need not be installed.
download_from_debian() {
	command -v apt-get >/dev/null || return 1

	local work=$cache_dir/apt mirror suite
	local apt=(apt-get -o "Dir::Etc::SourceList=$work/sources.list"
		-o Dir::Etc::SourceParts=/dev/null -o "Dir::State::Lists=$work/lists"
		-o "Dir::Cache=$work/cache" -o Acquire::AllowInsecureRepositories=true
		-o APT::Get::AllowUnauthenticated=true)

	# shellcheck disable=SC2016 # apt expands the format.
	for mirror in $(apt-get indextargets --no-release-info --format '$(REPO_URI)' | sort -u); do
		for suite in forky sid; do
			rm -rf "$work"
			mkdir -p "$work/lists/partial" "$work/cache"
			echo "deb-src $mirror $suite main" >"$work/sources.list"
			(cd "$work" && "${apt[@]}" update &&
				"${apt[@]}" source --download-only libcamera="$libcamera_version-1") \
				>>"$cache_dir/download.log" 2>&1 || true
			if tarball_is_good "$work/$libcamera_tarball"; then
				mv "$work/$libcamera_tarball" "$cache_dir/"
				rm -rf "$work"
				return
			fi
		done
	done
	rm -rf "$work"
	return 1
}

clone_from_upstream() {
	git clone --depth 1 --branch "v$libcamera_version" "$libcamera_git" "$1" \
		>>"$cache_dir/download.log" 2>&1 &&
		[[ $(git -C "$1" rev-parse HEAD) == "$libcamera_commit" ]]
}

fetch_libcamera() {
	local tree=$1 given=${ACAMERA_LIBCAMERA_SOURCE:-}

	if [[ -n $given ]]; then
		grep -qs "version : '$libcamera_version'" "$given/meson.build" ||
			die "$given: not the source tree of libcamera $libcamera_version"
		cp -R "$given/." "$tree"
	elif tarball_is_good "$cache_dir/$libcamera_tarball" || download_from_debian; then
		mkdir "$tree"
		tar -xf "$cache_dir/$libcamera_tarball" -C "$tree" --strip-components=1 --no-same-owner
	elif ! clone_from_upstream "$tree"; then
		die "cannot download libcamera $libcamera_version (see $cache_dir/download.log);" \
			"set ACAMERA_LIBCAMERA_SOURCE to a copy of its source tree"
	fi

	# Otherwise libcamera takes its version from any repository around the cache.
	echo "$libcamera_version" >"$tree/.tarball-version"
}

# compile_libcamera DIR OPTION... leaves source, build, prefix and done in DIR.
compile_libcamera() {
	local dir=$1
	shift

	mkdir -p "$dir"
	if [[ ! -d $dir/source ]]; then
		progress "fetching libcamera $libcamera_version"
		rm -rf "$dir/partial"
		fetch_libcamera "$dir/partial"
		mv "$dir/partial" "$dir/source"
	fi

	progress "building libcamera $libcamera_version, once, in $dir"
	prefer_system_python
	share_compiler_cache "$dir"
	rm -rf "$dir/build"
	logged "$dir/setup.log" meson setup "$dir/build" "$dir/source" --prefix="$dir/prefix" "$@"
	compile "$dir/build"
	logged "$dir/install.log" meson install -C "$dir/build"
	touch "$dir/done"
}

build_libcamera() (
	lock "$libcamera_dir.lock"
	[[ -e $libcamera_dir/done ]] || compile_libcamera "$libcamera_dir" "${libcamera_options[@]}"
)

ensure_libcamera() {
	[[ -e $libcamera_dir/done ]] || build_libcamera
}
