# SPDX-License-Identifier: CC0-1.0

configure_file(input : 'built_for.h.in', output : 'built_for.h',
               configuration : {'VERSION' : libcamera_full_version, 'SONAME' : libcamera_soname})

# It goes into every process of a command, so it needs nothing but libc.
loader_library = shared_module('acamera-loader', 'loader.cpp',
                               cpp_args : ['-fno-exceptions', '-fno-sanitize=all'],
                               link_args : ['-fno-sanitize=all'],
                               include_directories : src_includes,
                               dependencies : dependency('dl'),
                               gnu_symbol_visibility : 'hidden',
                               build_rpath : '$ORIGIN/../pipeline',
                               install_rpath : '$ORIGIN',
                               install : true, install_dir : private_libdir)

libcamera_checker = executable('check-libcamera', 'check_libcamera.cpp',
                               include_directories : src_includes,
                               dependencies : dependency('dl'),
                               install : true, install_dir : private_libexecdir)
