# SPDX-License-Identifier: CC0-1.0
#
# The simulator's ideal sensor, which libcamera does not know.
%YAML 1.1
---
version: 1
gain: {law: linear, coefficients: [1, 0, 0, 256]}
black_level: 4096
test_patterns: {solid_colour: 2, colour_bars: 1, fading_bars: 3, pn9: 4}
delays: {exposure: 2, gain: 1, blanking: 2}
...
