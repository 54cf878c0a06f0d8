# SPDX-License-Identifier: CC0-1.0

programs += executable('acamera-ctl', 'connection.cpp', 'main.cpp', 'replay.cpp',
                       cpp_args : ['-DACAMERA_VERSION="@0@"'.format(meson.project_version()), install_path_args],
                       dependencies : [dependency('CLI11', include_type : 'system'), ipc_dep, base_dep, utils_dep, libcamera_pch],
                       install : true, install_dir : tools_dir)
