# SPDX-License-Identifier: CC0-1.0

c55_adaptor_sources = files(
    'adaptor.cpp',
    'colour_blocks.cpp',
    'extension_blocks.cpp',
    'measurements.cpp',
)

c55_adaptor_dep = declare_dependency(
    link_with : static_library('acamera-c55-adaptor', c55_adaptor_sources, dependencies : [c55_dep, core_dep, std_pch]),
    dependencies : [c55_dep, core_dep])
