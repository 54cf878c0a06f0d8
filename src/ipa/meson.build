# SPDX-License-Identifier: CC0-1.0

subdir('core')
subdir('c55')

ipa_sources = files(
    'controls/colour_controls.cpp',
    'controls/control_table.cpp',
    'controls/exposure_controls.cpp',
    'controls/focus_controls.cpp',
    'controls/picture_controls.cpp',
    'controls/tone_controls.cpp',
    'conversions.cpp',
    'ipa_acamera.cpp',
    'log_sink.cpp',
    'plugins.cpp',
    'sensor_fit.cpp',
    'statistics_summary.cpp',
    'status_json.cpp',
    'tuning_edits.cpp',
)

ipa_dependencies = [
    c55_adaptor_dep,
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
