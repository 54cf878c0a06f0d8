# SPDX-License-Identifier: CC0-1.0

abi_sources = files(
    'params_reader.cpp',
    'params_writer.cpp',
    'statistics.cpp',
)

abi_dep = declare_dependency(
    include_directories : src_includes,
    link_with : static_library('acamera-abi', abi_sources,
                               include_directories : src_includes,
                               dependencies : kernel_headers_dep))
