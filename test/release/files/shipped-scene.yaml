# SPDX-License-Identifier: CC0-1.0
chart: grey
illuminant: 4000
