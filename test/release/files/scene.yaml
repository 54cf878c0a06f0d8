# SPDX-License-Identifier: CC0-1.0
chart: colorchecker
space: srgb
lux: 400
illuminant: 4000
distance: 0.5
flicker: 100
flicker_depth: 0.1
card: {colour: [0.1, 0.4, 0.1], rect: [-0.3, 0, 0.3, 1], distance: 0.3, texture: true}
events:
  - {frame: 6, ramp: 4, lux: 200, illuminant: 3000, card: {colour: [0.1, 0.4, 0.1], rect: [0, 0, 0.3, 1]}}
  - {frame: 11, fault: kill_ipa}
  - {frame: 20, illuminant: D65, card: none, fault: drop, count: 1, skip: 0}
