# SPDX-License-Identifier: CC0-1.0

# The IPA reads the whole tuning file, and must not link the pixel code for that.
photo_tuning_dep = declare_dependency(
    dependencies : config_dep,
    link_with : static_library('acamera-photo-tuning', 'tuning.cpp', dependencies : config_dep))

if not get_option('tools')
    subdir_done()
endif

photo_sources = files(
    'frame.cpp',
)

photo_dep = declare_dependency(
    dependencies : photo_tuning_dep,
    link_with : static_library('acamera-photo', photo_sources,
                               dependencies : [highway_dep, isp_dep, threads_dep]))
