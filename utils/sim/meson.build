# SPDX-License-Identifier: CC0-1.0

sim_includes = include_directories('.')

subdir('world')

# The virtual kernel and the hardware under it, which need no client.
sim_kernel_sources = files(
    'drivers/board.cpp',
    'drivers/bridge.cpp',
    'drivers/c55_nodes.cpp',
    'drivers/c55_resizer.cpp',
    'drivers/c55_subdevs.cpp',
    'drivers/cru.cpp',
    'drivers/formats.cpp',
    'drivers/ivc.cpp',
    'drivers/mali_c55.cpp',
    'drivers/sensor_subdev.cpp',
    'hardware/faults.cpp',
    'hardware/frame_source.cpp',
    'hardware/isp_core.cpp',
    'hardware/memory.cpp',
    'hardware/pattern_generator.cpp',
    'hardware/raw_packing.cpp',
    'hardware/renderer.cpp',
    'hardware/sensor.cpp',
    'hardware/timeline.cpp',
    'hardware/truth_log.cpp',
    'v4l2/buffer_queue.cpp',
    'v4l2/controls.cpp',
    'v4l2/events.cpp',
    'v4l2/format.cpp',
    'v4l2/loan.cpp',
    'v4l2/media_device.cpp',
    'v4l2/node.cpp',
    'v4l2/subdev.cpp',
    'v4l2/video_node.cpp',
)

sim_kernel_deps = [softisp_dep, kernel_headers_dep, sim_world_dep, threads_dep]

sim_kernel_dep = declare_dependency(
    link_with : static_library('acamera-kernel', sim_kernel_sources,
                               dependencies : [sim_kernel_deps, std_pch]),
    dependencies : sim_kernel_deps)

# It goes into every process of the command, so it needs nothing but libc.
sim_preload = shared_module('acamera-sim-preload',
                            files(
                                'preload/connection.cpp',
                                'preload/files.cpp',
                                'preload/listings.cpp',
                                'preload/order.cpp',
                                'preload/paths.cpp',
                                'preload/waiting.cpp',
                            ),
                            cpp_args : ['-fno-exceptions', '-fno-sanitize=all'],
                            link_args : ['-fno-sanitize=all'],
                            dependencies : [dependency('dl'), kernel_headers_dep],
                            gnu_symbol_visibility : 'hidden',
                            install : true,
                            install_dir : private_libdir)

acamera_sim = executable('acamera-sim',
                         files(
                             'main.cpp',
                             'options.cpp',
                             'server/command.cpp',
                             'server/descendants.cpp',
                             'server/epoll_watches.cpp',
                             'server/ipa_faults.cpp',
                             'server/pacer.cpp',
                             'server/run_folder.cpp',
                             'server/server.cpp',
                         ),
                         cpp_args : [
                             '-DACAMERA_VERSION="@0@"'.format(meson.project_version()),
                             '-DPRELOAD_DIR_FROM_BINDIR=".."',
                         ],
                         dependencies : [dependency('CLI11', include_type : 'system'), sim_kernel_dep, std_pch],
                         link_depends : sim_preload,
                         install : true, install_dir : tools_dir)
