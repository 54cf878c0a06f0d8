# SPDX-License-Identifier: CC0-1.0

# For test/apps/run.
executable('read-chart', 'read_chart.cpp', dependencies : picture_dep)
executable('renegotiate', 'renegotiate.cpp', dependencies : dependency('gstreamer-1.0', include_type : 'system'))
