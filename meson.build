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

add_project_arguments('-Wshadow', '-Wnon-virtual-dtor', '-Wmissing-declarations', language : 'cpp')

build_tests = get_option('tools') and get_option('tests')
use_pch = get_option('precompile') and cxx.get_id() == 'gcc'
if use_pch
    # GCC takes a precompiled header only as the first include, and only with the flags that it was built with.
    add_project_arguments('-includeprecompiled.h', '-fpch-deps', '-fPIC', '-pthread',
                          '-idirafter' + meson.current_source_dir() / 'external/pch/none',
                          '-idirafter' + meson.current_source_dir() / 'external',
                          language : 'cpp')
endif

prefix = get_option('prefix')
private_datadir = get_option('datadir') / 'acamera'
private_docdir = get_option('datadir') / 'doc/acamera'
private_libdir = get_option('libdir') / 'acamera'
private_libexecdir = get_option('libexecdir') / 'acamera'
private_sysconfdir = get_option('sysconfdir') / 'acamera'

install_path_args = [
    '-DACAMERA_DATA_DIR="@0@"'.format(prefix / private_datadir),
    '-DACAMERA_SYSCONF_DIR="@0@"'.format(prefix / private_sysconfdir),
    '-DACAMERA_MODULE_DIR="@0@"'.format(prefix / private_libdir / 'ipa'),
    '-DACAMERA_PLUGIN_DIR="@0@"'.format(prefix / private_libdir / 'plugins'),
    '-DACAMERA_WORKER_DIR="@0@"'.format(prefix / private_libexecdir),
]

threads_dep = dependency('threads')

src_includes = include_directories('src')
public_includes = include_directories('include')

install_headers('include/acamera/plugin.h', subdir : 'acamera')

subdir('external')
subdir('external/private')
subdir('external/pch')
subdir('src/base')
subdir('src/c55')
subdir('src/config')
if get_option('tools')
    subdir('src/softisp')
    subdir('src/photo')
    subdir('src/imageio')
endif
subdir('src/ipc')
subdir('sensor_helpers')
subdir('src/ipa')
subdir('src/loader')
subdir('src/pipeline')
subdir('tuning')
subdir('examples')

tool_names = []
if get_option('tools')
    subdir('utils')
    subdir('test')
endif

subdir('data')

if get_option('tools')
    install_data('README.md', install_dir : private_docdir)
    install_subdir('docs', install_dir : private_docdir)
endif
