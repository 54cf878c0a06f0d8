# SPDX-License-Identifier: CC0-1.0

sensor_helpers_lib = static_library(
    'acamera-sensor-helpers', 'sensor_helper.cpp', 'sensor_traits.cpp',
    dependencies : [config_dep, libipa_dep, libcamera_pch])

sensor_helpers_dep = declare_dependency(include_directories : '.',
                                        link_with : sensor_helpers_lib,
                                        dependencies : [config_dep, libipa_dep])

install_subdir('.', strip_directory : true, install_dir : private_datadir / 'sensors',
               exclude_files : [
                   'meson.build',
                   'sensor_helper.cpp',
                   'sensor_helper.h',
                   'sensor_traits.cpp',
                   'sensor_traits.h',
               ])
