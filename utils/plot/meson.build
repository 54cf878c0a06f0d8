# SPDX-License-Identifier: CC0-1.0

plot_dep = declare_dependency(
    include_directories : '..',
    link_with : static_library('acamera-plot', 'plot.cpp', include_directories : '..'))
