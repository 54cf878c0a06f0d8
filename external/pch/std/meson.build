# SPDX-License-Identifier: CC0-1.0

object = static_library('std-pch', '../source.cpp', build_by_default : false,
                        cpp_args : ['-iquote' + meson.current_source_dir(), '-xc++-header'],
                        dependencies : []).extract_all_objects(recursive : false)
std_pch = declare_dependency(
    compile_args : ['-iquote' + meson.current_build_dir()],
    sources : [
        fs.copyfile('precompiled.h'),
        custom_target(input : object, output : 'precompiled.h.gch', command : ['ln', '-f', '@INPUT@', '@OUTPUT@']),
    ])
