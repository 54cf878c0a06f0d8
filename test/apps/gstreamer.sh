# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2154 # Variables come from harness.sh.
#
# Cases for GStreamer's libcamerasrc

# The end of a pipeline, which converts as the caps say and writes NAME-0.png and so on: to_pictures NAME
to_pictures() {
	# By way of 16 bits, since videoconvert's 8-bit matrix comes out up to 5 codes too dark.
	echo "videoconvert ! video/x-raw,format=ARGB64 ! videoconvert dither=none ! video/x-raw,format=RGB ! pngenc compression-level=1 ! multifilesink location=$1-%d.png"
}

# The element that ends a stream, and logs its buffers: only FRAMES
only() {
	echo "identity silent=false eos-after=$(($1 + 1))"
}

# launch [WRAPPER] PIPELINE
launch() {
	local words
	read -r -d '' -a words <<<"${*: -1}" || true
	"${@:1:$#-1}" gst-launch-1.0 --verbose "${words[@]}" >gst-launch.log
}

# The timestamps of the buffers that `only` saw, in milliseconds.
timestamps() {
	sed -nE 's/.*last-message = chain.* pts: ([0-9]+):([0-9]+):([0-9.]+),.*/\1 \2 \3/p' gst-launch.log |
		awk '{ printf "%.3f\n", ($1 * 3600 + $2 * 60 + $3) * 1000 }'
}

# Of the rising times on standard input: expect_intervals COUNT MILLISECONDS MARGIN
expect_intervals() {
	local times intervals

	mapfile -t times
	((${#times[@]} == $1)) || fail "${#times[@]} timestamps instead of $1"
	mapfile -t intervals < <(printf '%s\n' "${times[@]}" | awk 'NR > 1 { print $1 - last } { last = $1 }' | sort -g)

	note "frames are ${intervals[0]} to ${intervals[-1]} ms apart"
	expect_near "the shortest interval" "${intervals[0]}" "$2" "$3"
	expect_near "the longest interval" "${intervals[-1]}" "$2" "$3"
}

last_frame=$((settled_frames - 1))

case_gstreamer_nv12() {
	# The ISP pads these rows, and GStreamer by itself would not.
	launch with_camera "libcamerasrc ! video/x-raw,format=NV12,width=856,height=480 ! $(only "$settled_frames") ! $(to_pictures nv12)"
	expect_chart "nv12-$last_frame.png" 856x480
}

case_gstreamer_yuy2() {
	launch with_camera "libcamerasrc ! video/x-raw,format=YUY2,width=640,height=480 ! $(only "$settled_frames") ! $(to_pictures yuy2)"
	expect_chart "yuy2-$last_frame.png" 640x480
}

case_gstreamer_two_pads() {
	launch with_camera "libcamerasrc name=camera src_0::stream-role=view-finder
		camera.src ! video/x-raw,format=NV12,width=1280,height=720,framerate=25/1 ! queue ! $(only "$settled_frames") ! $(to_pictures large)
		camera.src_0 ! video/x-raw,format=YUY2,width=640,height=480,framerate=25/1 ! queue ! $(only "$settled_frames") ! $(to_pictures small)"
	expect_chart "large-$last_frame.png" 1280x720
	expect_chart "small-$last_frame.png" 640x480
}

case_gstreamer_frame_rate() {
	# These caps leave the format to the element, which must choose one with colour.
	launch with_camera "libcamerasrc ! video/x-raw,width=640,height=480,framerate=12/1 ! $(only "$settled_frames") ! $(to_pictures slow)"
	expect_chart "slow-$last_frame.png" 640x480
	timestamps | expect_intervals "$settled_frames" 83.33 1
	expect_near "the sensor's frame duration" "$(truth frame_duration_us | tail -n 1)" 83333 50
}

case_gstreamer_controls() {
	launch with_camera "libcamerasrc exposure-time-mode=manual exposure-time=2500 analogue-gain-mode=manual analogue-gain=2 saturation=0 !
		video/x-raw,width=640,height=480 ! $(only 6) ! $(to_pictures manual)"

	expect_near "the sensor's exposure" "$(truth exposure_us | tail -n 1)" 2500 50
	expect_near "the sensor's gain" "$(truth analogue_gain | tail -n 1)" 2 0.01
	expect_near "the strongest colour" "$(largest 3 manual-5.png)" 0 2
	read-chart manual-5.png
}

case_gstreamer_renegotiation() {
	with_camera renegotiate "libcamerasrc ! capsfilter name=filter ! $(only $((3 * settled_frames))) ! $(to_pictures frame)" \
		"$settled_frames" \
		video/x-raw,format=NV12,width=640,height=480 \
		video/x-raw,format=YUY2,width=960,height=540,framerate=15/1 \
		video/x-raw,format=NV12,width=800,height=600

	expect_chart "frame-$last_frame.png" 640x480
	expect_chart "frame-$((settled_frames + last_frame)).png" 960x540
	expect_chart "frame-$((2 * settled_frames + last_frame)).png" 800x600
	truth frame_duration_us | awk '{ printf "%.0f\n", 1e6 / $1 }' | uniq | xargs >rates
	[[ $(<rates) == '30 15 30' ]] || fail "the sensor's frame rates were $(<rates)"
}

case_gstreamer_recording() {
	launch with_camera "libcamerasrc ! video/x-raw,format=NV12,width=640,height=480,framerate=25/1 ! $(only "$settled_frames") !
		videoconvert ! vp8enc deadline=1 target-bitrate=4000000 ! webmmux ! filesink location=clip.webm"
	launch "filesrc location=clip.webm ! decodebin ! $(only 1000) ! $(to_pictures played)"

	expect_chart "played-$last_frame.png" 640x480
	timestamps | expect_intervals "$settled_frames" 40 1
}
