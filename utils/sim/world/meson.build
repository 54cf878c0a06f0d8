# SPDX-License-Identifier: CC0-1.0

sim_world_sources = files(
    'backdrop.cpp',
    'blur.cpp',
    'card.cpp',
    'colour_response.cpp',
    'focus_motor.cpp',
    'imager.cpp',
    'optics.cpp',
    'row_kernels.cpp',
    'scene.cpp',
    'scene_file.cpp',
    'sensor_model.cpp',
    'spectrum.cpp',
    'test_pattern.cpp',
)

sim_world_lib = static_library('acamera-world', sim_world_sources,
                               include_directories : sim_includes,
                               dependencies : [
                                   std_pch,
                                   config_dep,
                                   dependency('libhwy', include_type : 'system'),
                                   imageio_dep,
                               ])

sim_world_dep = declare_dependency(
    include_directories : sim_includes,
    link_with : sim_world_lib,
    dependencies : [softisp_dep, imageio_dep])
