# SPDX-License-Identifier: CC0-1.0

# For test/apps/run.
executable('read-chart', 'read_chart.cpp', dependencies : [imageio_dep, std_pch])

# A cross build runs only the unit tests, so its sysroot need not have GStreamer.
gstreamer_dep = dependency('gstreamer-1.0', include_type : 'system', required : not meson.is_cross_build(), disabler : true)
executable('renegotiate', 'renegotiate.cpp', dependencies : [gstreamer_dep, std_pch])
