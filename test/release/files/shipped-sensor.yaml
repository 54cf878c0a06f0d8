# SPDX-License-Identifier: CC0-1.0
#
# OmniVision OS04A10, as the simulator has it. Mainline Linux has no driver for it
# that we know of, so check each assumed figure with acamera-tune probe-sensor.
%YAML 1.1
---
version: 1
gain: {law: linear, coefficients: [1, 0, 0, 16]} # Assumed.
black_level: 4096 # 64 of 10 bits.
delays: {exposure: 2, gain: 2, blanking: 2} # Assumed.
bad_first_frames: 1 # Assumed.
gears_fps: [30, 25, 20, 15, 10, 5] # A choice.
test_patterns: {solid_colour: 2, colour_bars: 1, fading_bars: 3, pn9: 4} # Assumed.
conversion_gain:
  control: High Conversion Gain # Assumed.
  ratio: 3.6 # Assumed. It differs from one sensor to the next.
  high_from_gain: 6 # A choice.
  low_below_gain: 4 # A choice.
  delay: 1 # Assumed.
temperature: {control: Die Temperature, celsius_per_code: 0.00390625} # Assumed.
# With this the sensor would apply white balance, to raw frames too. Assumed.
# white_balance: {unity_code: 1024, max_gain: 3.99, delay: 1}
...
