# SPDX-License-Identifier: CC0-1.0

config_dep = declare_dependency(
    include_directories : src_includes,
    link_with : static_library('acamera-config', files('document.cpp', 'reader.cpp'),
                               include_directories : src_includes,
                               dependencies : dependency('yaml-0.1')))
