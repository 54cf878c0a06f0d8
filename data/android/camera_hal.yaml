# SPDX-License-Identifier: CC0-1.0
#
# For /vendor/etc/libcamera. libcamera's HAL lists a built-in camera only if its id is here.
# These are the virtual camera's: add your board's, as `cam --list` prints them in brackets.
# The device tree's `orientation` and `rotation` win over the values below.

cameras:
  "/base/acamera-sim/i2c@1/ideal@1a":
    location: back
    rotation: 0

  "/base/acamera-sim/i2c@1/imx219@1a":
    location: back
    rotation: 0

  "/base/acamera-sim/i2c@1/imx415@1a":
    location: back
    rotation: 0

  "/base/acamera-sim/i2c@1/os04a10@1a":
    location: back
    rotation: 0
