# SPDX-License-Identifier: CC0-1.0

base_sources = files(
    'colour_difference.cpp',
    'json.cpp',
    'plane.cpp',
    'thread_pool.cpp',
    'whole_file.cpp',
)

base_dep = declare_dependency(
    include_directories : src_includes,
    link_with : static_library('acamera-base', base_sources,
                               include_directories : src_includes,
                               dependencies : [std_pch, threads_dep]))
