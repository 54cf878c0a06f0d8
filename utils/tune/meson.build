# SPDX-License-Identifier: CC0-1.0

tune_sources = files(
    'awb/lit_shots.cpp',
    'awb/training.cpp',
    'calibration/blobs.cpp',
    'calibration/calibrator.cpp',
    'calibration/chart_finder.cpp',
    'calibration/colour_fit.cpp',
    'calibration/least_squares.cpp',
    'calibration/noise_fit.cpp',
    'calibration/shading_fit.cpp',
    'calibration/shot.cpp',
    'csv.cpp',
    'files.cpp',
    'probe/prober.cpp',
    'probe/raw_camera.cpp',
    'report.cpp',
    'schema_clamp.cpp',
    'schema_text.cpp',
    'vendor/c_expression.cpp',
    'vendor/c_preprocessor.cpp',
    'vendor/c_reader.cpp',
    'vendor/c_tokens.cpp',
    'vendor/colour_tables.cpp',
    'vendor/exposure_tables.cpp',
    'vendor/importer.cpp',
    'vendor/library_reader.cpp',
    'vendor/picture_tables.cpp',
    'vendor/tables.cpp',
    'vendor/white_balance_tables.cpp',
)

tune_dependencies = [
    dependency('libelf'),
    camera_client_dep,
    imageio_dep,
    ipa_dep,
    softisp_dep,
    temporary_folder_dep,
    utils_dep,
]

tune_dep = declare_dependency(
    link_with : static_library('acamera-tune', tune_sources,
                               dependencies : [dependency('eigen3', include_type : 'system'),
                                               tune_dependencies, std_pch]),
    dependencies : tune_dependencies)

tune_commands = files(
    'cli/calibrate_command.cpp',
    'cli/file_commands.cpp',
    'cli/import_command.cpp',
    'cli/main.cpp',
    'cli/probe_sensor_command.cpp',
    'cli/train_awb_command.cpp',
)

programs += executable('acamera-tune', tune_commands,
                       cpp_args : '-DACAMERA_VERSION="@0@"'.format(meson.project_version()),
                       dependencies : [dependency('CLI11', include_type : 'system'), tune_dep, std_pch],
                       install : true, install_dir : tools_dir)
