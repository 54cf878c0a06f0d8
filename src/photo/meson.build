# SPDX-License-Identifier: CC0-1.0

# The IPA reads the whole tuning file, and must not link the pixel code for that.
photo_tuning_dep = declare_dependency(
    dependencies : config_dep,
    link_with : static_library('acamera-photo-tuning', 'tuning.cpp', dependencies : config_dep))

if not get_option('tools')
    subdir_done()
endif

photo_sources = files(
    'align.cpp',
    'cosine_filter.cpp',
    'deghost.cpp',
    'enhance.cpp',
    'face.cpp',
    'frame.cpp',
    'fusion.cpp',
    'hdr.cpp',
    'likeness.cpp',
    'motion.cpp',
    'night.cpp',
    'noise.cpp',
    'planar.cpp',
    'plane.cpp',
    'pyramid.cpp',
    'spatial.cpp',
    'tone_match.cpp',
    'warp.cpp',
    'workers.cpp',
)

photo_dep = declare_dependency(
    dependencies : photo_tuning_dep,
    link_with : static_library('acamera-photo', photo_sources,
                               dependencies : [dependency('eigen3', include_type : 'system'),
                                               highway_dep, isp_dep, threads_dep]))
