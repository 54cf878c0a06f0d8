# SPDX-License-Identifier: CC0-1.0

# What the tools share with each other and with the test rig.

common_includes = include_directories('..')

temporary_folder_dep = declare_dependency(
    include_directories : common_includes,
    link_with : static_library('acamera-temporary-folder', 'temporary_folder.cpp',
                               include_directories : [common_includes, src_includes],
                               dependencies : std_pch))

camera_client_dep = declare_dependency(
    include_directories : common_includes,
    dependencies : libcamera_dep,
    link_with : static_library('acamera-camera-client', 'camera_client.cpp',
                               include_directories : [common_includes, src_includes],
                               dependencies : [libcamera_dep, libcamera_pch]))
