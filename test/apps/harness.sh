# SPDX-License-Identifier: LGPL-2.1-or-later
# shellcheck shell=bash disable=SC2034,SC2154 # Variables are shared with the cases.
#
# What the cases share: the camera, waiting, and judging a picture of the chart

# Enough for exposure and white balance to settle.
settled_frames=20
# Only a failure takes this long.
patience_s=180

# The most that a patch may differ from the reference picture, in CIEDE2000.
tolerance=2
# The same between the reference and the chart's published colours.
published_tolerance=3
# The card hides this patch, and no other.
card_patch=8

simulator=(acamera-sim)

fail() {
	echo "error: $*" >&2
	exit 1
}

# A figure for the report.
note() {
	echo "    $*" >&3
}

# Run a command with the camera, on the fast clock.
with_camera() {
	acamera-sim --sensor ideal --scene "$apps_dir/chart.yaml" --clock fast --truth truth.json -- "$@"
}

# Run a command until the case ends: start LOG COMMAND...
start() {
	"${@:2}" >"$1" 2>&1 &
	started=("$!" "${started[@]}")
}

stop_latest() {
	kill "${started[0]}" 2>/dev/null || true
	wait "${started[0]}" || true
	started=("${started[@]:1}")
}

stop_all() {
	while ((${#started[@]})); do
		stop_latest
	done
}

# The same with the camera, in real time, while a card comes and goes: start_with_camera LOG COMMAND...
start_with_camera() {
	local frame

	{
		cat "$apps_dir/chart.yaml"
		echo 'events:'
		for ((frame = 60; frame < 20000; frame += 120)); do
			echo "  - {frame: $frame, card: {colour: [0.05, 0.25, 0.05], rect: [0.34, 0.26, 0.155, 0.23]}}"
			echo "  - {frame: $((frame + 60)), card: none}"
		done
	} >moving.yaml

	# A busy machine is not a silent sensor.
	start "$1" env ACAMERA_FRAME_TIMEOUT_MS=$((patience_s * 1000)) \
		"${simulator[@]}" --sensor ideal --scene moving.yaml --truth truth.json -- "${@:2}"
}

# wait_for DESCRIPTION COMMAND...
wait_for() {
	local deadline=$((SECONDS + patience_s)) process

	until "${@:2}"; do
		((SECONDS < deadline)) || fail "timed out waiting for $1"
		for process in "${started[@]}"; do
			kill -0 "$process" 2>/dev/null || fail "a program ended while waiting for $1"
		done
		sleep 0.5
	done
}

# expect_near DESCRIPTION VALUE EXPECTED MARGIN
expect_near() {
	awk -v value="$2" -v expected="$3" -v margin="$4" \
		'BEGIN { exit !(value != "" && value - expected <= margin && expected - value <= margin) }' ||
		fail "$1 is '$2', not within $4 of $3"
}

# Every value of a key in the simulator's record.
truth() {
	sed -E "s/.*\"$1\": ?([^,}]*).*/\1/" truth.json
}

# PNG keeps the size as two big-endian words.
picture_size() {
	od -An -tu4 --endian=big -j16 -N8 "$1" | awk '{ print $1 "x" $2 }'
}

# The numbers of the patches that differ from the reference.
wrong_patches() {
	local patches

	patches=$(read-chart "$1" "$reference") && [[ -n $patches ]] || return
	awk -v tolerance="$tolerance" '$4 > tolerance { printf "%s%s", separator, $1; separator = " " }' <<<"$patches"
}

# The most of a column of read-chart's: largest COLUMN PICTURE [REFERENCE]
largest() {
	read-chart "${@:2}" | cut -d ' ' -f "$1" | sort -g | tail -n 1
}

# expect_chart PICTURE SIZE
expect_chart() {
	local wrong

	[[ $(picture_size "$1") == "$2" ]] || fail "$1 is $(picture_size "$1"), not $2"
	wrong=$(wrong_patches "$1")
	note "$1: $2, the worst patch is off by $(largest 4 "$1" "$reference")"
	[[ -z $wrong ]] || fail "$1 has the wrong colour in patches $wrong"
}

# shows PICTURE WRONG_PATCHES COMMAND..., where the command writes the picture.
shows() {
	local wrong

	"${@:3}" "$1" && wrong=$(wrong_patches "$1") && echo "$1: wrong patches: $wrong" && [[ $wrong == "$2" ]]
}

# The picture is right, and follows the scene: expect_live_chart SIZE COMMAND...
expect_live_chart() {
	wait_for "the chart" shows chart.png '' "${@:2}"
	expect_chart chart.png "$1"
	wait_for "the card to come" shows card.png "$card_patch" "${@:2}"
	wait_for "the card to go" shows chart-again.png '' "${@:2}"
}

# What cam gets as RGB, with no conversion that could go wrong. Each application must show the same.
take_reference() {
	with_camera cam --camera 1 --capture="$settled_frames" --file='#.bin' --stream pixelformat=XRGB8888,width=1280,height=720

	local frames=(*.bin)
	acamera-frame "${frames[-1]}" 1280x720 --output "$reference"
	rm "${frames[@]}"
}

case_cam() {
	take_reference

	local worst
	worst=$(largest 4 "$reference")
	note "the worst patch is off its published colour by $worst"
	expect_near "the worst patch's distance from its published colour" "$worst" 0 "$published_tolerance"
}
