# SPDX-License-Identifier: CC0-1.0

pipeline_sources = files(
    'boot_clock.cpp',
    'camera_data.cpp',
    'configuration.cpp',
    'formats.cpp',
    'frame_log.cpp',
    'frame_starts.cpp',
    'handler.cpp',
    'inline_input.cpp',
    'isp_device.cpp',
    'lens_timeline.cpp',
    'media_path.cpp',
    'memory_input.cpp',
    'meta_queue.cpp',
    'output_pipe.cpp',
    'pattern_control.cpp',
    'pattern_source.cpp',
    'plane_relay.cpp',
    'precedence.cpp',
    'request_queue.cpp',
    'scaler_crop.cpp',
    'sensor_source.cpp',
    'sensor_timeline.cpp',
    'session.cpp',
    'source.cpp',
    'source_mode.cpp',
    'supervisor/checks.cpp',
    'supervisor/control_history.cpp',
    'supervisor/control_socket.cpp',
    'supervisor/file_broker.cpp',
    'supervisor/ipa_instance.cpp',
    'supervisor/recorder.cpp',
    'supervisor/supervisor.cpp',
    'supervisor/understudy.cpp',
    'version_check.cpp',
    'watchdog.cpp',
)

# Once loaded, it registers itself with an unmodified libcamera.
pipeline_library = shared_library('acamera-pipeline', pipeline_sources,
                                  dependencies : [abi_dep, config_dep, ipa_interface_dep],
                                  install : true, install_dir : private_libdir)

pipeline_dep = declare_dependency(link_with : pipeline_library,
                                  dependencies : [abi_dep, config_dep, ipa_interface_dep])
