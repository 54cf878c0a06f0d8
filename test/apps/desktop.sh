# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2034,SC2154 # Variables are shared with harness.sh.
#
# Cases for qcam, PipeWire and Chromium

# start_screen WIDTHxHEIGHT
start_screen() {
	start xvfb.log Xvfb -displayfd 1 -screen 0 "$1x24" -fbdir . -nocursor -nolisten tcp
	wait_for "the X server" grep -qx '[0-9]\+' xvfb.log
	DISPLAY=:$(grep -x '[0-9]\+' xvfb.log)
	export DISPLAY
}

# Saves the whole screen too: screenshot LEFT TOP WIDTH HEIGHT FILE
screenshot() {
	xwdtopnm -quiet Xvfb_screen0 >screen.ppm
	pnmtopng -force -compression=1 screen.ppm >screen.png
	pamcut "${@:1:4}" screen.ppm | pnmtopng -force -compression=1 >"$5"
}

# The viewfinder is the bottom of the window, below the toolbar.
shoot_qcam() {
	local height

	height=$(xwininfo -root -tree | sed -nE 's/.*"QCam.* 856x([0-9]+)\+0\+0 .*/\1/p')
	[[ -n $height ]] && screenshot 0 $((height - 480)) 856 480 "$1"
}

case_qcam() {
	local camera

	camera=$(with_camera cam --list | sed -nE 's/^1: .*\((.*)\)$/\1/p')
	start_screen 1400x900
	start_with_camera qcam.log qcam --camera "$camera" --stream width=856,height=480
	expect_live_chart 856x480 shoot_qcam
}

lists_camera() {
	wpctl status >status.txt 2>&1 && pw-cli list-objects Node >nodes.txt && grep -q 'node.name = "libcamera_input.*tpg' nodes.txt
}

# With the drop-in's environment, and without the launcher that would add acamera-run's.
start_wireplumber() {
	local settings tools=(/usr/local/lib/*/acamera/bin)

	mapfile -t settings < <(sed -n 's/^Environment=//p' /usr/local/lib/systemd/user/wireplumber.service.d/acamera.conf | xargs -n 1)
	simulator=(env "${settings[@]}" "${tools[0]}/acamera-sim")
	start_with_camera wireplumber.log wireplumber
}

# Only WirePlumber has the handler and the devices, so a client's picture can only come through PipeWire.
start_pipewire() {
	export DBUS_SESSION_BUS_ADDRESS=unix:path=$XDG_RUNTIME_DIR/bus

	start dbus.log dbus-daemon --session --address="$DBUS_SESSION_BUS_ADDRESS"
	wait_for "D-Bus" test -S "$XDG_RUNTIME_DIR/bus"
	start pipewire.log pipewire
	wait_for "PipeWire" test -S "$XDG_RUNTIME_DIR/pipewire-0"
	start_wireplumber
	wait_for "WirePlumber to list the camera" lists_camera
}

# From the default source: shoot_pipewire FORMAT FILE
shoot_pipewire() {
	rm -f frame-*.png
	launch "pipewiresrc ! video/x-raw,format=$1,width=640,height=480 ! $(only 5) ! $(to_pictures frame)" && cp frame-4.png "$2"
}

case_pipewire() {
	start_pipewire
	cat status.txt nodes.txt

	expect_live_chart 640x480 shoot_pipewire NV12
	wait_for "the chart in YUY2" shows yuy2.png '' shoot_pipewire YUY2
	expect_chart yuy2.png 640x480
}

# The answer to the portal's question, as it remembers it: allow_camera yes|no
allow_camera() {
	local store=org.freedesktop.impl.portal.PermissionStore

	busctl --user call "$store" "/${store//.//}" "$store" SetPermission sbssas devices true camera '' 1 "$1"
}

# start_chromium NAME
start_chromium() {
	start "$1.log" chromium --user-data-dir="$XDG_RUNTIME_DIR/$1" --no-first-run --disable-gpu --disable-quic \
		--disable-background-networking --disable-component-update --disable-sync --enable-logging=stderr \
		--enable-features=WebRtcPipeWireCamera --auto-accept-camera-and-microphone-capture \
		--kiosk --window-position=0,0 --window-size=1280,720 http://localhost:8000/camera.html
	wait_for "the page to ask for the camera" grep -q 'camera asked for' "$1.log"
}

case_chromium() {
	export XDG_CURRENT_DESKTOP=GNOME
	start_screen 1280x720
	start_pipewire
	start httpd.log busybox httpd -f -p 127.0.0.1:8000 -h "$apps_dir"
	busctl --user get-property org.freedesktop.portal.Desktop /org/freedesktop/portal/desktop org.freedesktop.portal.Camera IsCameraPresent

	allow_camera yes
	start_chromium allowed
	local asked=$SECONDS opening_s
	wait_for "the camera to open" grep -q 'camera opened: 1280x720' allowed.log
	opening_s=$((SECONDS - asked))
	note "$(grep -o 'camera opened[^"]*' allowed.log)"
	expect_live_chart 1280x720 screenshot 0 0 1280 720
	stop_latest

	# Chromium leaves the page with no answer at all, so it gets several times as long as it needed.
	allow_camera no
	start_chromium refused
	sleep $((10 + 3 * opening_s))
	! grep -q 'camera opened' refused.log || fail "Chromium got a camera that the portal refused"
}
