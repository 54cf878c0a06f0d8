# SPDX-License-Identifier: CC0-1.0

ipa_sources = files(
    'algorithms/af.cpp',
    'algorithms/agc.cpp',
    'algorithms/awb.cpp',
    'algorithms/colour_correction.cpp',
    'algorithms/denoise.cpp',
    'algorithms/exposure_filter.cpp',
    'algorithms/exposure_route.cpp',
    'algorithms/flicker.cpp',
    'algorithms/focus_curve.cpp',
    'algorithms/focus_meter.cpp',
    'algorithms/focus_scan.cpp',
    'algorithms/focus_watch.cpp',
    'algorithms/focus_window.cpp',
    'algorithms/gamma.cpp',
    'algorithms/hdr.cpp',
    'algorithms/iridix.cpp',
    'algorithms/lens.cpp',
    'algorithms/light_finder.cpp',
    'algorithms/light_model.cpp',
    'algorithms/light_prior.cpp',
    'algorithms/locus.cpp',
    'algorithms/metering.cpp',
    'algorithms/noise.cpp',
    'algorithms/observation.cpp',
    'algorithms/raw_levels.cpp',
    'algorithms/scene_histogram.cpp',
    'algorithms/sensor.cpp',
    'algorithms/shading.cpp',
    'algorithms/sharpening.cpp',
    'algorithms/tone.cpp',
    'algorithms/tone_curve.cpp',
    'algorithms/view_change.cpp',
    'algorithms/zone_age.cpp',
    'controller.cpp',
    'controls/colour_controls.cpp',
    'controls/control_table.cpp',
    'controls/exposure_controls.cpp',
    'controls/focus_controls.cpp',
    'controls/picture_controls.cpp',
    'controls/tone_controls.cpp',
    'ipa_acamera.cpp',
    'overrides.cpp',
    'plugins.cpp',
    'sensor_fit.cpp',
    'status_json.cpp',
    'tuning.cpp',
    'tuning_edits.cpp',
)

ipa_dependencies = [
    c55_dep,
    config_dep,
    declare_dependency(include_directories : public_includes),
    dependency('dl'),
    ipc_dep,
    sensor_helpers_dep,
]

ipa_dep = declare_dependency(
    link_with : static_library('acamera-ipa', ipa_sources, dependencies : [ipa_dependencies, libcamera_pch]),
    dependencies : ipa_dependencies)

subdir('module')
subdir('worker')
