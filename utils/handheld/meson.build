# SPDX-License-Identifier: CC0-1.0

handheld_dep = declare_dependency(
    dependencies : [photo_dep, picture_dep],
    link_with : static_library('acamera-handheld', 'handheld.cpp', dependencies : [photo_dep, picture_dep]))
