# SPDX-License-Identifier: CC0-1.0
#
# Sony IMX219. libcamera has its gain law, black level and delays.
%YAML 1.1
---
version: 1
bad_first_frames: 1 # Assumed.
...
