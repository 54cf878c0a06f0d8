# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2034,SC2154 # Variables are shared with the other scripts.
#
# Fetch, build and cache User-Mode Linux and its camera drivers

linux_version=7.3
linux_sublevel=8
linux_package=linux-source-$linux_version
linux_sha256=d86f5a6e20a9a19b0c6d35f32c0fba4eb3f4bacf58e316675b0381ffcf2116c7 # 7.3.8-1~bpo13+1
linux_packages=(bc bison flex kmod make mount patch xz-utils)

guest_dir=$source_dir/test/kernel/board/guest
linux_patches=${ACAMERA_KERNEL_PATCHES:-$source_dir/kernel/patches}

digest() {
	sha256sum | cut -c -8
}

linux_dir=$cache_dir/linux-$linux_version${ACAMERA_LINUX_SOURCE:+-$(digest <<<"$ACAMERA_LINUX_SOURCE")}
linux_source=$linux_dir/source
linux_build=$linux_dir/build-$(cat "$guest_dir"/{Kconfig,linux.config} | digest)

# download_linux WORK 'SOURCES LINE', through a private apt state that leaves the host's alone.
download_linux() (
	local apt=(apt-get -o "Dir::Etc::SourceList=$1/sources.list" -o Dir::Etc::SourceParts=/dev/null
		-o "Dir::State::Lists=$1/lists" -o "Dir::Cache=$1/cache" -o Acquire::Languages=none)

	rm -rf "$1"
	mkdir -p "$1/lists/partial" "$1/cache"
	echo "$2" >"$1/sources.list"
	cd "$1" && "${apt[@]}" update && "${apt[@]}" download "$linux_package"
) >>"$cache_dir/download.log" 2>&1

# Mirrors keep only the newest 7.3.y. Either the suite's signature or our checksum has to vouch for it.
fetch_linux_package() {
	local work=$cache_dir/apt-linux mirror suite

	# shellcheck disable=SC2016 # apt expands the format.
	for mirror in $(apt-get indextargets --no-release-info --format '$(REPO_URI)' | sort -u); do
		for suite in trixie-backports forky sid; do
			if download_linux "$work" "deb $mirror $suite main" ||
				{ download_linux "$work" "deb [trusted=yes] $mirror $suite main" &&
					[[ $(cat "$work"/*.deb | sha256sum) == "$linux_sha256 "* ]]; }; then
				mv "$work"/*.deb "$1"
				rm -rf "$work"
				return
			fi
		done
	done

	rm -rf "$work"
	die "cannot download $linux_package (see $cache_dir/download.log);" \
		"set ACAMERA_LINUX_SOURCE to a Linux $linux_version source tree"
}

fetch_linux() {
	local package=$cache_dir/$linux_package.deb tree=$linux_dir/partial given=${ACAMERA_LINUX_SOURCE:-}

	progress "fetching Linux $linux_version"
	rm -rf "$tree"
	mkdir -p "$tree"

	if [[ -n $given ]]; then
		[[ -d $given/drivers/media/platform/arm/mali-c55 ]] || die "$given: not a Linux source tree with the mali-c55 driver"
		tar -C "$given" --exclude=.git -c . | tar -C "$tree" -x --no-same-owner
	else
		[[ -f $package ]] || fetch_linux_package "$package"
		dpkg-deb --fsys-tarfile "$package" | tar -xO "./usr/src/$linux_package.tar.xz" |
			tar -C "$tree" -xJ --strip-components=1 --no-same-owner || die "$package: cannot unpack it; delete it and run again"
	fi

	grep -qx "SUBLEVEL = $linux_sublevel" "$tree/Makefile" ||
		progress "this is not Linux $linux_version.$linux_sublevel, which the patches and the tests were made for;" \
			"if they fail, set ACAMERA_LINUX_SOURCE to that release"

	mv "$tree" "$linux_source"
}

# make_linux LOG ARGUMENT...
make_linux() (
	unset LD_PRELOAD MAKEFLAGS
	share_compiler_cache "$linux_dir"
	logged "$1" make -C "$linux_source" -j "$(nproc)" O="$linux_build" ARCH=um CC="ccache gcc" \
		KBUILD_KCONFIG="$linux_build/Kconfig.rig" KBUILD_BUILD_USER=acamera KBUILD_BUILD_HOST=rig "${@:2}"
)

build_linux() (
	local lost

	lock "$linux_dir.lock"
	[[ -e $linux_build/done ]] && exit
	[[ -d $linux_source ]] || fetch_linux

	progress "building User-Mode Linux, once, in $linux_build"
	mkdir -p "$linux_build"
	cat "$linux_source/Kconfig" "$guest_dir/Kconfig" >"$linux_build/Kconfig.rig"
	cp "$guest_dir/linux.config" "$linux_build/wanted.config"
	make_linux "$linux_build/config.log" KCONFIG_ALLCONFIG="$linux_build/wanted.config" allnoconfig

	if lost=$(grep ^CONFIG_ "$guest_dir/linux.config" | grep -vxFf "$linux_build/.config"); then
		die "$guest_dir/linux.config: this kernel does not take ${lost//$'\n'/ }"
	fi

	make_linux "$linux_build/build.log" modules_prepare vmlinux
	cp "$linux_build/vmlinux.symvers" "$linux_build/Module.symvers"
	touch "$linux_build/done"
)

ensure_linux() {
	[[ $(uname -m) == x86_64 ]] || die "User-Mode Linux needs an x86-64 host"
	[[ $linux_dir != *[[:space:]:]* ]] ||
		die "$cache_dir: Linux cannot be built in a path with a space or colon; set ACAMERA_CACHE_DIR"

	ensure_packages ccache g++ "${linux_packages[@]}"
	[[ -e $linux_build/done ]] || build_linux
}

# apply_patch TREE PATCH. Like sed -i it replaces files, so the links to the source come to no harm.
apply_patch() {
	local file

	while read -r file; do
		case $file in
		drivers/media/* | include/media/* | include/uapi/*) ;;
		Documentation/* | MAINTAINERS)
			[[ -e $1/$file || ! -e $linux_source/$file ]] || (cd "$linux_source" && cp --parents "$file" "$1") ;;
		*) die "$2: changes $file, and only the media modules are rebuilt" ;;
		esac
	done < <(sed -n 's|^+++ b/\([^\t]*\).*|\1|p' "$2")

	logged "$1/patch.log" patch --directory="$1" --strip=1 --forward --batch --no-backup-if-mismatch --input="$(realpath "$2")"
}

# build_modules DESTINATION on|off PATCH... The tree is always in one place, so that ccache knows what has not changed.
build_modules() (
	local tree=$linux_build/tree patch topology
	local media=$tree/drivers/media

	lock "$linux_dir.lock"
	[[ -d $1 ]] && exit

	progress "building the camera drivers with $(($# - 2)) patches"
	find "$linux_build" -maxdepth 1 -name 'modules-*' -mtime +30 -exec rm -rf {} +
	rm -rf "$tree"
	mkdir -p "$tree/drivers" "$tree/result/include"
	cp -al "$linux_source/drivers/media" "$tree/drivers"
	cp -al "$linux_source/include" "$tree"

	for patch in "${@:3}"; do
		apply_patch "$tree" "$patch"
	done

	if [[ $2 == on ]]; then
		sed -i 's/^static bool v4l2_subdev_enable_streams_api;/static bool v4l2_subdev_enable_streams_api = true;/' \
			"$media/v4l2-core/v4l2-subdev.c"
	fi

	cp -R "$guest_dir" "$media/acamera"
	printf '%s\n' "include $media/Makefile" 'obj-m += acamera/' >"$media/Kbuild"
	make_linux "$linux_build/modules.log" M="$media" NOSTDINC_FLAGS="-nostdinc -I$tree/include -I$tree/include/uapi" modules

	find "$media" -name '*.ko' -exec mv -t "$tree/result" {} +
	mv "$tree/include/uapi" "$tree/result/include"
	for topology in inline memory; do
		"$linux_build/scripts/dtc/dtc" -q -o "$tree/result/$topology.dtb" "$guest_dir/$topology.dts"
	done

	mv "$tree/result" "$1"
	rm -rf "$tree"
)

# ensure_modules stock|patched on|off, the latter for V4L2's streams API.
# Sets linux_modules to a folder with the modules, the device trees and include/uapi.
ensure_modules() {
	local patches=()

	if [[ $1 == patched ]]; then
		patches=("$linux_patches"/*.patch)
		[[ -e ${patches[0]} ]] || die "$linux_patches: holds no *.patch"
		[[ ${patches[0]} != */0000-cover-letter.patch ]] || patches=("${patches[@]:1}")
	fi

	linux_modules=$linux_build/modules-$(cat - "$guest_dir"/{Kbuild,*.[ch],*.dts*} "${patches[@]}" <<<"$2" | digest)
	[[ -d $linux_modules ]] || build_modules "$linux_modules" "$2" "${patches[@]}"
	touch "$linux_modules"
}
