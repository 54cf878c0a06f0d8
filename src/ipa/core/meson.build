# SPDX-License-Identifier: CC0-1.0

core_sources = files(
    'af/af.cpp',
    'af/focus_curve.cpp',
    'af/focus_meter.cpp',
    'af/focus_scan.cpp',
    'af/lens.cpp',
    'af/scene_change.cpp',
    'agc/agc.cpp',
    'agc/exposure_filter.cpp',
    'agc/exposure_route.cpp',
    'agc/flicker.cpp',
    'agc/hdr.cpp',
    'agc/metering.cpp',
    'agc/scene_histogram.cpp',
    'awb/awb.cpp',
    'awb/illuminant_estimator.cpp',
    'awb/light_model.cpp',
    'awb/light_prior.cpp',
    'awb/locus.cpp',
    'awb/view_change.cpp',
    'colour/black_level.cpp',
    'colour/ccm.cpp',
    'common/archive.cpp',
    'common/focus_window.cpp',
    'common/log.cpp',
    'common/matrix.cpp',
    'common/sensor.cpp',
    'common/settings.cpp',
    'common/statistics_latency.cpp',
    'common/zone_pattern.cpp',
    'controller.cpp',
    'controller_state.cpp',
    'detail/denoise.cpp',
    'detail/noise.cpp',
    'detail/sharpen.cpp',
    'frame_context.cpp',
    'lsc/lsc.cpp',
    'tone/gamma.cpp',
    'tone/iridix.cpp',
    'tone/tone.cpp',
    'tone/tone_curve.cpp',
    'tuning.cpp',
)

# The core is compiled against a folder of links to all that it may include, and not
# against src, so an include of libcamera, the C55 or the IPC fails to compile.
run_command('make-include-view', meson.project_source_root(), meson.current_build_dir() / 'include', check : true)

core_lib = static_library('acamera-core', core_sources,
                          implicit_include_directories : false,
                          include_directories : include_directories('include'),
                          dependencies : std_pch)

core_dep = declare_dependency(include_directories : include_directories('../../../sensor_helpers'),
                              link_with : core_lib,
                              dependencies : [base_dep, config_dep])
