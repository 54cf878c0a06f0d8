# SPDX-License-Identifier: CC0-1.0

rig_includes = include_directories('..')
rig_dependencies = [camera_client_dep, config_dep, temporary_folder_dep]

rig_lib = static_library('acamera-rig', 'client.cpp', 'simulation.cpp', 'soak.cpp', 'step_response.cpp',
                         'view.cpp', 'window_scene.cpp',
                         include_directories : rig_includes,
                         dependencies : [rig_dependencies, libcamera_private_dep, imageio_dep, libcamera_pch])

rig_dep = declare_dependency(include_directories : rig_includes,
                             link_with : rig_lib,
                             dependencies : [rig_dependencies, kernel_headers_dep])

handheld_dep = declare_dependency(
    include_directories : rig_includes,
    dependencies : [imageio_dep, photo_dep],
    link_with : static_library('acamera-handheld', 'handheld.cpp',
                               include_directories : rig_includes,
                               dependencies : [imageio_dep, photo_dep, std_pch]))
