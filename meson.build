# SPDX-License-Identifier: CC0-1.0

project('acamera', 'c', 'cpp',
        version : '0.1.0',
        license : 'LGPL-2.1-or-later',
        meson_version : '>= 1.0.1',
        default_options : [
            'buildtype=plain',
            'optimization=2',
            'cpp_std=c++20',
            'warning_level=2',
        ])

cxx = meson.get_compiler('cpp')
fs = import('fs')

add_project_arguments('-Wshadow', '-Wnon-virtual-dtor', '-Wmissing-declarations',
                      language : 'cpp')

prefix = get_option('prefix')
install_path_args = [
    '-DACAMERA_DATA_DIR="@0@"'.format(prefix / get_option('datadir') / 'acamera'),
    '-DACAMERA_SYSCONF_DIR="@0@"'.format(prefix / get_option('sysconfdir') / 'acamera'),
    '-DACAMERA_MODULE_DIR="@0@"'.format(prefix / get_option('libdir') / 'acamera/ipa'),
    '-DACAMERA_PLUGIN_DIR="@0@"'.format(prefix / get_option('libdir') / 'acamera/plugins'),
    '-DACAMERA_WORKER_DIR="@0@"'.format(prefix / get_option('libexecdir') / 'acamera'),
]

threads_dep = dependency('threads')

src_includes = include_directories('src')
public_includes = include_directories('include')

install_headers('include/acamera/plugin.h', subdir : 'acamera')

subdir('external')
subdir('src/abi')
subdir('src/config')
if get_option('tools')
    subdir('src/isp')
endif
subdir('src/photo')
subdir('sensor_helpers')
subdir('src/ipa')
subdir('src/pipeline')
subdir('tuning')
subdir('examples')

if get_option('tools')
    subdir('utils')
    if get_option('tests')
        subdir('test')
    endif
endif
