# SPDX-License-Identifier: CC0-1.0

subdir('ipa_host')

pipeline_sources = ipa_host_sources + files(
    'stream/boot_clock.cpp',
    'camera_data.cpp',
    'configuration.cpp',
    'device/formats.cpp',
    'stream/frame_log.cpp',
    'device/frame_starts.cpp',
    'handler.cpp',
    'input/inline_input.cpp',
    'device/isp_device.cpp',
    'input/lens_timeline.cpp',
    'device/media_path.cpp',
    'input/memory_input.cpp',
    'device/meta_queue.cpp',
    'device/output_pipe.cpp',
    'input/pattern_source.cpp',
    'device/plane_relay.cpp',
    'precedence.cpp',
    'stream/request_queue.cpp',
    'stream/scaler_crop.cpp',
    'input/sensor_source.cpp',
    'input/sensor_timeline.cpp',
    'stream/session.cpp',
    'input/source.cpp',
    'input/source_mode.cpp',
    'version_check.cpp',
    'stream/watchdog.cpp',
)

# Once loaded, it registers itself with an unmodified libcamera.
pipeline_library = shared_library('acamera-pipeline', pipeline_sources,
                                  dependencies : [c55_dep, config_dep, ipc_dep, libcamera_pch],
                                  install : true, install_dir : private_libdir)

pipeline_dep = declare_dependency(link_with : pipeline_library,
                                  dependencies : [c55_dep, config_dep, ipc_dep])
