# SPDX-License-Identifier: CC0-1.0

still_sources = files(
    'calibration.cpp',
    'camera/conversion.cpp',
    'camera/events.cpp',
    'camera/frame_source.cpp',
    'camera/libcamera_source.cpp',
    'camera/post_processor.cpp',
    'camera/sequencer.cpp',
    'camera/session.cpp',
    'camera/streams.cpp',
    'camera/worker.cpp',
    'cli/options.cpp',
    'developer.cpp',
    'file_commands.cpp',
    'files.cpp',
    'merge.cpp',
    'yuv.cpp',
)

# The control core and its adaptor choose the settings with which the CPU ISP develops a raw frame.
still_dependencies = [
    c55_adaptor_dep,
    imageio_dep,
    libcamera_dep,
    photo_dep,
    sensor_helpers_dep,
    softisp_dep,
    threads_dep,
    utils_dep,
]
still_version = '-DACAMERA_VERSION="@0@"'.format(meson.project_version())

still_dep = declare_dependency(
    link_with : static_library('acamera-still', still_sources, cpp_args : still_version,
                               dependencies : [still_dependencies, libcamera_pch]),
    dependencies : still_dependencies)

programs += executable('acamera-still', 'cli/main.cpp', cpp_args : still_version,
                       dependencies : [dependency('CLI11', include_type : 'system'), still_dep, libcamera_pch],
                       install : true, install_dir : tools_dir)
