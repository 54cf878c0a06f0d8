# SPDX-License-Identifier: CC0-1.0

object = static_library('test-pch', '../source.cpp', build_by_default : false,
                        cpp_args : ['-iquote' + meson.current_source_dir(), '-xc++-header', '-O0'],
                        dependencies : [dependency('gmock'), kernel_headers_dep, libcamera_dep]).extract_all_objects(recursive : false)
test_pch = declare_dependency(
    compile_args : ['-iquote' + meson.current_build_dir(), '-O0'],
    sources : [
        fs.copyfile('precompiled.h'),
        custom_target(input : object, output : 'precompiled.h.gch', command : ['ln', '-f', '@INPUT@', '@OUTPUT@']),
    ])
