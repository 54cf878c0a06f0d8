# SPDX-License-Identifier: CC0-1.0

ipc_dep = declare_dependency(
    include_directories : src_includes,
    link_with : static_library('acamera-ipc', 'channel.cpp', 'wire.cpp', 'worker_process.cpp',
                               include_directories : src_includes,
                               dependencies : [c55_dep, libcamera_private_dep, libcamera_pch]),
    dependencies : [c55_dep, libcamera_private_dep])
