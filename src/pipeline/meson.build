# SPDX-License-Identifier: CC0-1.0

subdir('ipa_host')

pipeline_sources = ipa_host_sources + files(
    'camera/camera_data.cpp',
    'camera/configuration.cpp',
    'camera/handler.cpp',
    'camera/precedence.cpp',
    'camera/version_check.cpp',
    'device/boot_clock.cpp',
    'device/bounce_buffers.cpp',
    'device/control_events.cpp',
    'device/formats.cpp',
    'device/frame_starts.cpp',
    'device/isp_device.cpp',
    'device/media_path.cpp',
    'device/meta_queue.cpp',
    'device/output_pipe.cpp',
    'device/plane_copier.cpp',
    'device/raw_format.cpp',
    'input/cru_receiver.cpp',
    'input/lens_timeline.cpp',
    'input/pattern_source.cpp',
    'input/sensor_source.cpp',
    'input/sensor_timeline.cpp',
    'input/source.cpp',
    'input/source_mode.cpp',
    'isp/c55_backend.cpp',
    'isp/c55_queue.cpp',
    'isp/frame_log.cpp',
    'isp/inline_backend.cpp',
    'isp/memory_backend.cpp',
    'stream/frame_scheduler.cpp',
    'stream/metadata_writer.cpp',
    'stream/request_queue.cpp',
    'stream/scaler_crop.cpp',
    'stream/sensor_control.cpp',
    'stream/session.cpp',
    'stream/watchdog.cpp',
)

# Once loaded, it registers itself with an unmodified libcamera.
pipeline_library = shared_library('acamera-pipeline', pipeline_sources,
                                  dependencies : [c55_dep, config_dep, ipc_dep, libcamera_pch],
                                  install : true, install_dir : private_libdir)

pipeline_dep = declare_dependency(link_with : pipeline_library,
                                  dependencies : [c55_dep, config_dep, ipc_dep])
