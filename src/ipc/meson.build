# SPDX-License-Identifier: CC0-1.0

ipc_dep = declare_dependency(
    include_directories : src_includes,
    link_with : static_library('acamera-ipc', 'channel.cpp', 'recording.cpp', 'wire.cpp', 'worker_process.cpp',
                               cpp_args : '-DACAMERA_VERSION="@0@"'.format(meson.project_version()),
                               include_directories : src_includes,
                               dependencies : [c55_dep, libcamera_private_dep, libcamera_pch]),
    dependencies : [c55_dep, libcamera_private_dep])
