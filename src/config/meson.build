# SPDX-License-Identifier: CC0-1.0

config_sources = files(
    'document.cpp',
    'encoding.cpp',
    'file_search.cpp',
    'outline.cpp',
    'photo_tuning.cpp',
    'reader.cpp',
    'schema_reader.cpp',
)

config_dep = declare_dependency(
    dependencies : base_dep,
    link_with : static_library('acamera-config', config_sources, cpp_args : install_path_args,
                               include_directories : src_includes,
                               dependencies : [dependency('yaml-0.1'), std_pch]))
