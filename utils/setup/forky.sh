# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154 # The locations come from common.sh.
#
# A root of Debian forky, which ships libcamera 0.7.2, and commands run in it. Needs common.sh and packages.sh.

forky_suite=forky
forky_dir=$cache_dir/forky
forky_root=$forky_dir/root
forky_user=tester

# The host's settings for downloading hold in the root too, and no service starts.
configure_forky() {
	apt-config dump | grep -E '^Acquire::(Check-|Retries|https?::)' | as_root tee "$forky_root/etc/apt/apt.conf.d/90host" || true

	as_root tee "$forky_root/etc/apt/apt.conf.d/90small" <<-'END'
		APT::Install-Recommends "false";
		APT::Keep-Downloaded-Packages "false";
		Acquire::Languages "none";
	END
	as_root tee "$forky_root/etc/dpkg/dpkg.cfg.d/small" <<-'END'
		force-unsafe-io
		path-exclude=/usr/share/doc/*
		path-exclude=/usr/share/info/*
		path-exclude=/usr/share/locale/*
	END
	printf '#!/bin/sh\nexit 101\n' | as_root install -m 755 /dev/stdin "$forky_root/usr/sbin/policy-rc.d"
	echo '127.0.0.1 localhost' | as_root tee "$forky_root/etc/hosts"
}

bootstrap_forky() {
	local mirror

	ensure_packages debian-archive-keyring debootstrap iproute2
	debian_mirror >/dev/null || as_root apt-get update -q >&2
	mirror=${ACAMERA_DEBIAN_MIRROR:-$(debian_mirror)} || die "apt knows no Debian mirror; set ACAMERA_DEBIAN_MIRROR"

	progress "making a root of Debian $forky_suite, once, in $forky_root"
	as_root rm -rf --one-file-system "$forky_root"
	# Its mounts end with the namespace, even if it is interrupted. Older releases lack a script named forky.
	logged "$forky_dir/bootstrap.log" as_root unshare --mount \
		debootstrap --variant=minbase --force-check-gpg "$forky_suite" "$forky_root" "$mirror" sid
	configure_forky >/dev/null
	logged "$forky_dir/user.log" in_forky --keep useradd --create-home --uid 1000 --groups video "$forky_user"
	touch "$forky_dir/done"
}

missing_from_forky() {
	local installed package

	installed=$(dpkg-query --admindir="$forky_root/var/lib/dpkg" -W -f '${db:Status-Status} ${Package}\n' 2>/dev/null)
	for package; do
		grep -qxF "installed $package" <<<"$installed" || echo "$package"
	done
}

# Make the root, with these packages in it: ensure_forky [PACKAGE...]
ensure_forky() (
	local missing
	[[ ! -e $forky_dir/done || -n $(missing_from_forky "$@") ]] || exit 0

	lock "$forky_dir/lock"
	[[ -e $forky_dir/done ]] || bootstrap_forky

	mapfile -t missing < <(missing_from_forky "$@")
	((${#missing[@]})) || exit 0

	progress "installing in $forky_suite: ${missing[*]}"
	# shellcheck disable=SC2016 # The inner shell expands it.
	logged "$forky_dir/install.log" in_forky --keep --network env DEBIAN_FRONTEND=noninteractive \
		sh -c 'dpkg --configure -a && apt-get update -q && apt-get install -q -y "$@"' - "${missing[@]}" </dev/null
)

# The part of in_forky that runs as root in the new namespaces, with its variables.
enter_forky() {
	local top=$forky_dir/mount root=$forky_dir/mount/root bind node

	mkdir -p "$top"
	mount -t tmpfs -o mode=755 scratch "$top"
	cd "$top" || exit
	mkdir lower changes work root
	mount --bind "$forky_root" lower
	if $keep; then
		mount --bind lower root
	else
		mount -t overlay -o lowerdir=lower,upperdir=changes,workdir=work overlay root
	fi

	mount -t proc proc root/proc
	mount -t sysfs -o ro sysfs root/sys 2>/dev/null || mount --rbind /sys root/sys
	mount -t tmpfs -o mode=1777 tmp root/tmp
	mount -t tmpfs -o mode=755 run root/run
	mount -t tmpfs -o mode=755 dev root/dev
	install -d -m 700 -o 1000 -g 1000 root/run/user/1000
	install -d -m 1777 root/dev/shm root/dev/pts
	mount -t devpts -o newinstance,ptmxmode=666 devpts root/dev/pts
	for node in full null random tty urandom zero; do
		touch "root/dev/$node"
		mount --bind "/dev/$node" "root/dev/$node"
	done
	ln -s pts/ptmx /proc/self/fd root/dev/
	ln -s fd/0 root/dev/stdin
	ln -s fd/1 root/dev/stdout
	ln -s fd/2 root/dev/stderr

	for bind in "${binds[@]}"; do
		mkdir -p "$root${bind##*:}"
		mount --bind "${bind%:*}" "$root${bind##*:}"
	done

	if $network; then
		cp --remove-destination /etc/resolv.conf root/etc/
	else
		ip link set lo up
	fi

	# Not chroot, in which the kernel refuses the user namespaces that libcamera and Chromium ask for.
	cd root || exit
	pivot_root . mnt
	hash -r
	umount --lazy /mnt

	local environment=(env -i PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin LANG=C.UTF-8)
	if $ordinary; then
		cd "/home/$forky_user" || exit
		"${environment[@]}" HOME="$PWD" USER="$forky_user" XDG_RUNTIME_DIR=/run/user/1000 \
			setpriv --reuid=1000 --regid=1000 --init-groups "$@"
	else
		cd / || exit
		"${environment[@]}" HOME=/root USER=root "$@"
	fi
}

# Run a command in the root: in_forky [OPTION...] COMMAND...
#
# It sees none of the host's files, processes or network. When it ends, so does all that it
# started, and its changes to the root are gone.
#
#   --user                  as $forky_user instead of root
#   --bind FOLDER[:INSIDE]  with this folder of the host's, given by its absolute path
#   --network               with the host's network instead of only a loopback device
#   --keep                  keeping the changes
in_forky() {
	local ordinary=false network=false keep=false binds=() namespaces=(--mount --ipc --pid --fork --kill-child)

	while true; do
		case $1 in
		--user) ordinary=true ;;
		--network) network=true ;;
		--keep) keep=true ;;
		--bind) binds+=("$2") && shift ;;
		*) break ;;
		esac
		shift
	done
	$network || namespaces+=(--net)

	as_root unshare "${namespaces[@]}" bash -euc "
		$(declare -p forky_dir forky_root forky_user ordinary network keep binds)
		$(declare -f enter_forky)
		enter_forky \"\$@\"
		exit" - "$@"
}
