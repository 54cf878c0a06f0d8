# SPDX-License-Identifier: CC0-1.0

tune_sources = files(
    'awb/lit_shots.cpp',
    'awb/training.cpp',
    'csv.cpp',
    'files.cpp',
)

tune_dependencies = [ipa_dep, isp_dep, picture_dep]

tune_dep = declare_dependency(
    link_with : static_library('acamera-tune', tune_sources, dependencies : tune_dependencies),
    dependencies : tune_dependencies)

tune_commands = files(
    'main.cpp',
    'train_awb_command.cpp',
)

programs += executable('acamera-tune', tune_commands,
                       cpp_args : '-DACAMERA_VERSION="@0@"'.format(meson.project_version()),
                       dependencies : [dependency('CLI11', include_type : 'system'), tune_dep])
