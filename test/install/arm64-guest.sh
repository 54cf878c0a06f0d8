# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2034,SC2154 # Variables are shared with the other scripts.
#
# Run the sandbox's tests on Debian's arm64 kernel, since qemu-user has neither seccomp nor Landlock

# print_guest_init BUILD
print_guest_init() (
	local name variables=(PATH LD_LIBRARY_PATH LD_PRELOAD ACAMERA_PLUGIN_PATH ACAMERA_SENSOR_PATH)

	cat <<-'END'
		#!/bin/busybox sh
		/bin/busybox --install -s /bin
		mkdir -p /proc /sys /tmp
		mount -t proc proc /proc
		mount -t sysfs sysfs /sys
		mount -t devtmpfs dev /dev
		mount -t securityfs security /sys/kernel/security
		echo "security modules: $(cat /sys/kernel/security/lsm)"
	END

	unset "${variables[@]}" "${!LIBCAMERA_@}"
	export PATH=/bin
	build_dir=$1 export_environment

	for name in "${variables[@]}" "${!LIBCAMERA_@}"; do
		echo "export $name=${!name@Q}"
	done
	echo "${1@Q}/test/system/sandbox-test --gtest_color=no; echo exited with \$?"
	echo 'poweroff -f'
)

copy_into() {
	cpio --pass-through --null --make-directories --quiet "$1"
}

# The builds keep their paths, so their links and run paths hold: pack_guest BUILD
pack_guest() (
	root=$(mktemp -d) && trap 'rm -rf "$root"' EXIT

	install -D "$arm64_busybox" "$root/bin/busybox"
	print_guest_init "$1" | install /dev/stdin "$root/init"

	(cd "$arm64_sysroot" && find lib/ usr/lib/ -name '*.so*' ! -type d -print0 | copy_into "$root")
	find "$1" "$libcamera_prefix" "$source_dir"/{sensor_helpers,tuning} -name '*.p' -prune -o \
		! -type d ! -name '*.a' ! -name '*.cpio' -print0 | copy_into "$root"

	cd "$root" && find . | cpio --create --format=newc --owner=0:0 --quiet
)

# check_guest BUILD
check_guest() {
	local image=$1/guest.cpio log=$1/guest.log

	progress "running sandbox on an arm64 kernel"
	pack_guest "$1" >"$image"
	logged "$log" timeout --foreground 3600 qemu-system-aarch64 -machine virt -cpu cortex-a53 -smp 2 -m 2G -nic none -nographic -no-reboot \
		-kernel "$arm64_kernel" -initrd "$image" -append 'quiet panic=-1' </dev/null
	rm "$image"

	output=$(tr -d '\r' <"$log") last_command="the guest, whose whole output is in $log,"
	# Without it, its test would pass untried.
	printed 'security modules: .*landlock'
	printed '^exited with 0$'
	printed '^\[  PASSED  \] [1-9]'
	passed "sandbox: $(grep -c '^\[ *OK \]' <<<"$output") tests"
}
