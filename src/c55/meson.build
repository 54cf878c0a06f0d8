# SPDX-License-Identifier: CC0-1.0

c55_sources = files(
    'extension.cpp',
    'params_reader.cpp',
    'params_set.cpp',
    'params_writer.cpp',
    'statistics.cpp',
    'yuv.cpp',
)

c55_dep = declare_dependency(
    include_directories : src_includes,
    dependencies : kernel_headers_dep,
    link_with : static_library('acamera-c55', c55_sources,
                               include_directories : src_includes,
                               dependencies : [kernel_headers_dep, std_pch]))
