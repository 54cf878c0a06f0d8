# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2034,SC2154 # Variables are shared with the other scripts.
#
# A sysroot, a kernel, a Meson cross file and a small libcamera for arm64

arm64_host_packages=(cpio g++-aarch64-linux-gnu qemu-system-arm qemu-user)

arm64_device_packages=(libc6-dev libseccomp-dev libstdc++6 libatomic1 libyaml-dev)
arm64_tool_packages=(
	libcli11-dev libeigen3-dev libelf-dev libexif-dev libgmock-dev libgtest-dev libhwy-dev
	libjpeg-dev libopenexr-dev libpng-dev libraw-dev libtiff-dev
)

# The unit tests hardly use libcamera, so it is built to be quick to compile.
arm64_libcamera_options=(
	--buildtype=plain --libdir=lib --wrap-mode=nodownload
	-Dwerror=false -Dauto_features=disabled -Dpipelines= -Dipas=
)

arm64_key=$(printf '%s\n' "${arm64_device_packages[@]}" "${arm64_tool_packages[@]}" \
	"${arm64_libcamera_options[@]}" "${ACAMERA_LIBCAMERA_SOURCE:-}" | sha256sum)
arm64_dir=$cache_dir/arm64-${arm64_key:0:8}
arm64_sysroot=$arm64_dir/sysroot
arm64_kernel=$arm64_dir/vmlinuz
arm64_busybox=$arm64_dir/busybox

# A real core of the RZ/V2H's kind, and quicker to emulate than qemu's default with its pointer authentication.
arm64_qemu=(qemu-aarch64 -cpu cortex-a53 -L "$arm64_sysroot")

# The host's own release, through a private apt state that leaves its architectures alone.
arm64_apt() {
	local work=$arm64_dir/apt

	apt-get -o APT::Architecture=arm64 -o APT::Architectures=arm64 \
		-o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=/dev/null \
		-o "Dir::State::Lists=$work/lists" -o "Dir::State::status=$work/status" -o "Dir::Cache=$work/cache" "$@"
}

# unpack_arm64_packages FOLDER PACKAGE..., with all that they depend on.
unpack_arm64_packages() {
	local work=$arm64_dir/apt package

	rm -rf "$work" "$1"
	mkdir -p "$work/lists/partial" "$work/cache/archives/partial" "$1"
	touch "$work/status"

	# shellcheck disable=SC2016 # apt expands the format.
	apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' 'Origin: Debian' | sort -u >"$work/sources.list"
	[[ -s $work/sources.list ]] || die "the arm64 packages need a Debian host on which apt-get update has been run"

	logged "$arm64_dir/download.log" arm64_apt update
	logged "$arm64_dir/download.log" arm64_apt install -y --download-only --no-install-recommends "${@:2}"

	for package in "$work"/cache/archives/*.deb; do
		dpkg-deb --extract "$package" "$1"
	done
	rm -rf "$work"
}

unpack_arm64_sysroot() {
	local root=$arm64_dir/partial link

	unpack_arm64_packages "$root" "${arm64_device_packages[@]}" "${arm64_tool_packages[@]}"
	[[ -e $root/lib ]] || ln -s usr/lib "$root/lib"

	# Absolute links would lead to the host's files.
	find "$root" -type l -lname '/*' | while read -r link; do
		ln -sfnr "$root$(readlink "$link")" "$link"
	done

	# These are told where they are, so that pkg-config needs no sysroot and can find our libcamera too.
	find "$root" -type f -name '*.pc' -exec sed -i -E "s#(=|-I|-L)/usr#\\1${arm64_sysroot// /\\\\ }/usr#g" {} +

	mv "$root" "$arm64_sysroot"
}

unpack_arm64_boot_files() {
	local root=$arm64_dir/partial

	unpack_arm64_packages "$root" busybox-static linux-image-cloud-arm64
	find "$root" -type f -path '*/bin/busybox' -exec mv {} "$arm64_busybox" \;
	find "$root" -type f -name 'vmlinuz*' -exec mv {} "$arm64_kernel" \;
	rm -rf "$root"
	[[ -e $arm64_busybox && -e $arm64_kernel ]] || die "Debian's arm64 packages gave no busybox or no kernel"
}

# write_arm64_cross_file FILE PKG_CONFIG_FOLDER...
write_arm64_cross_file() {
	local file=$1 folders
	folders=$(printf "'%s', " "${@:2}")

	cat >"$file" <<-END
		[constants]
		sysroot = '$arm64_sysroot'
		compile = ['--sysroot=' + sysroot, '-Wno-psabi']
		link = ['--sysroot=' + sysroot, '-Wl,-rpath-link,' + sysroot / 'usr/lib/aarch64-linux-gnu:' + sysroot / 'lib/aarch64-linux-gnu']

		[host_machine]
		system = 'linux'
		cpu_family = 'aarch64'
		cpu = 'aarch64'
		endian = 'little'

		[binaries]
		c = ['ccache', 'aarch64-linux-gnu-gcc']
		cpp = ['ccache', 'aarch64-linux-gnu-g++']
		ar = 'aarch64-linux-gnu-ar'
		strip = 'aarch64-linux-gnu-strip'
		# Naming these folders would put the sysroot's libc headers before the compiler's, and mix the two.
		pkgconfig = ['env', 'PKG_CONFIG_SYSTEM_INCLUDE_PATH=' + sysroot / 'usr/include:' + sysroot / 'usr/include/aarch64-linux-gnu', 'pkg-config']
		exe_wrapper = [$(printf "'%s', " "${arm64_qemu[@]}")]

		[properties]
		pkg_config_libdir = [$folders]

		[built-in options]
		c_args = compile
		cpp_args = compile
		c_link_args = link
		cpp_link_args = link
	END
}

# The device's cross file finds only the libraries that a device needs.
write_arm64_cross_files() {
	local all=$arm64_sysroot/usr/lib/aarch64-linux-gnu/pkgconfig few=$arm64_dir/device-pkgconfig

	mkdir -p "$few"
	cp "$all"/{libseccomp,yaml-0.1}.pc "$few"
	write_arm64_cross_file "$arm64_dir/device.ini" "$few"
	write_arm64_cross_file "$arm64_dir/tools.ini" "$all" "$arm64_sysroot"/usr/{lib,share}/pkgconfig
}

build_arm64() (
	lock "$arm64_dir.lock"

	mkdir -p "$arm64_dir"
	if [[ ! -d $arm64_sysroot ]]; then
		progress "unpacking an arm64 sysroot, once, in $arm64_sysroot"
		unpack_arm64_sysroot
	fi
	[[ -e $arm64_kernel ]] || unpack_arm64_boot_files

	write_arm64_cross_files
	[[ -e $arm64_dir/done ]] || compile_libcamera "$arm64_dir" --cross-file "$arm64_dir/device.ini" "${arm64_libcamera_options[@]}"
)

# From here on build_project uses the arm64 libcamera.
ensure_arm64() {
	build_arm64

	libcamera_dir=$arm64_dir
	libcamera_prefix=$arm64_dir/prefix
}
