# SPDX-License-Identifier: CC0-1.0

recording_dep = declare_dependency(
    link_with : static_library('acamera-recording', 'comparison.cpp', 'format1.cpp', 'recording_reader.cpp',
                               dependencies : [ipc_dep, utils_dep, libcamera_pch]),
    dependencies : [ipc_dep, utils_dep])

programs += executable('acamera-ctl', 'connection.cpp', 'main.cpp', 'replay.cpp',
                       cpp_args : ['-DACAMERA_VERSION="@0@"'.format(meson.project_version()), install_path_args],
                       dependencies : [dependency('CLI11', include_type : 'system'), base_dep, recording_dep,
                                       libcamera_pch],
                       install : true, install_dir : tools_dir)
