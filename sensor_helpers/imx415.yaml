# SPDX-License-Identifier: CC0-1.0
#
# Sony IMX415. libcamera has its gain law and delays.
%YAML 1.1
---
version: 1
black_level: 3200 # The Linux driver sets 50 of 10 bits.
test_patterns: {solid_colour: 1, colour_bars: 12}
bad_first_frames: 1 # Assumed.
...
