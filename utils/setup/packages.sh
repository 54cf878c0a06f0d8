# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2034,SC2154 # Variables are shared with the other scripts.
#
# Install the distribution's packages

# For libcamera, with its applications, and for the handler and the IPA.
device_packages=(
	ca-certificates ccache g++ git meson ninja-build openssl pkgconf
	python3 python3-jinja2 python3-ply python3-yaml
	libevent-dev libgnutls28-dev libgstreamer-plugins-base1.0-dev libgtest-dev libseccomp-dev libtiff-dev libyaml-dev
)

run_packages=(
	"${device_packages[@]}"
	libcli11-dev libeigen3-dev libelf-dev libexif-dev libgmock-dev libhwy-dev
	libjpeg-dev libopenexr-dev libpng-dev libraw-dev libjxl-testdata v4l-utils
)

check_packages=(clang-format-14 clang-tidy clang-tidy-22 flake8 jq locales shellcheck)

# Not every release has these. Without the photograph the demo shows a chart.
optional_packages=(clang-format-14 clang-tidy-22 libjxl-testdata)

debian_mirror() {
	# shellcheck disable=SC2016 # apt expands the format.
	apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sort -u | head -n 1 | grep .
}

as_root() {
	if ((EUID == 0)); then
		"$@"
	else
		sudo "$@"
	fi
}

install_packages() {
	local package wanted=()

	if ((EUID != 0)) && ! command -v sudo >/dev/null; then
		die "as root, run: apt-get install $*"
	fi

	progress "installing $*"
	as_root apt-get update -q >&2 || progress "some package lists could not be updated"

	for package; do
		if [[ " ${optional_packages[*]} " == *" $package "* ]] &&
			! apt-cache show "$package" >/dev/null 2>&1; then
			touch "$cache_dir/unavailable-$package"
		else
			wanted+=("$package")
		fi
	done

	as_root env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends \
		-o DPkg::Lock::Timeout=600 "${wanted[@]}" </dev/null >&2 ||
		die "cannot install ${wanted[*]}"
}

ensure_packages() {
	local installed package missing=()

	mkdir -p "$cache_dir" || die "cannot create $cache_dir; set ACAMERA_CACHE_DIR"
	[[ -z ${ACAMERA_SKIP_PACKAGES:-} ]] || return 0

	if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
		progress "this is not Debian or Ubuntu, so install your distribution's equivalents of:"
		printf '  %s\n' "$@" >&2
		die "then run again with ACAMERA_SKIP_PACKAGES=1"
	fi

	installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
	for package; do
		[[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ||
			-e $cache_dir/unavailable-$package ]] || missing+=("$package")
	done

	((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

# ensure_build_packages TOOLS [PACKAGE...], where TOOLS is Meson's option.
ensure_build_packages() {
	if "$1"; then
		ensure_packages "${run_packages[@]}" "${@:2}"
	else
		ensure_packages "${device_packages[@]}" "${@:2}"
	fi
}
