# SPDX-License-Identifier: CC0-1.0

programs += executable('acamera-frame', 'main.cpp',
                       cpp_args : '-DACAMERA_VERSION="@0@"'.format(meson.project_version()),
                       dependencies : [dependency('CLI11', include_type : 'system'), imageio_dep, std_pch],
                       install : true, install_dir : tools_dir)
