# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154 # Variables come from harness.sh.
#
# Cases for a plain V4L2 program, v4l2-ctl, through libcamerify

# capture_v4l2 FOURCC GSTREAMER_FORMAT
capture_v4l2() {
	with_camera libcamerify v4l2-ctl --device /dev/video0 --info --list-formats-ext >formats.txt
	grep -q 'Driver name *: libcamera' formats.txt || fail "the device is not libcamera's"
	sed -n "/'$1'/,/^\s*\[/p" formats.txt | grep -q 'Discrete 640x480' || fail "$1 at 640x480 is not listed"

	with_camera libcamerify v4l2-ctl --device /dev/video0 --set-fmt-video="width=640,height=480,pixelformat=$1" --get-fmt-video \
		--set-parm=15 --stream-mmap --stream-skip="$settled_frames" --stream-count=1 --stream-to=frame.yuv >format.txt
	expect_near "the sensor's frame duration" "$(truth frame_duration_us | tail -n 1)" 66667 50

	# Decode it as the device says that it is coded.
	if ! grep -q 'Encoding.*601' format.txt || ! grep -q 'Quantization.*Limited' format.txt; then
		fail "the format is not BT.601 in limited range: $(<format.txt)"
	fi
	launch "filesrc location=frame.yuv ! rawvideoparse format=$2 width=640 height=480 colorimetry=bt601 ! $(to_pictures "$2")"
	expect_chart "$2-0.png" 640x480
}

case_v4l2_yuyv() {
	capture_v4l2 YUYV yuy2
}

case_v4l2_nv12() {
	capture_v4l2 NV12 nv12
}
