# SPDX-License-Identifier: CC0-1.0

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
    'pyramid.cpp',
    'spatial.cpp',
    'tone_match.cpp',
    'warp.cpp',
    'workers.cpp',
)

photo_dep = declare_dependency(
    dependencies : [config_dep, softisp_dep],
    link_with : static_library('acamera-photo', photo_sources,
                               dependencies : [dependency('eigen3', include_type : 'system'),
                                               highway_dep, softisp_dep, std_pch]))
