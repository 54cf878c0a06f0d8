# SPDX-License-Identifier: CC0-1.0

# These need the guest, so only ./run builds and runs them.

registers_dep = declare_dependency(
    include_directories : include_directories('../board/device'),
    link_with : static_library('guest-registers',
                               'register_log.cpp', '../board/device/extension_registers.cpp',
                               include_directories : include_directories('../board/device'),
                               dependencies : [c55_dep, std_pch],
                               build_by_default : false),
    dependencies : c55_dep)

executable('series-test',
           files(
               '../compare/device.cpp',
               '../compare/graph.cpp',
               '../compare/pipeline.cpp',
               '../compare/queue.cpp',
               '../compare/transcript.cpp',
               'blocks_test.cpp',
               'capture.cpp',
               'fault_test.cpp',
               'temper_test.cpp',
           ),
           include_directories : include_directories('..'),
           dependencies : [gtest_dep, registers_dep],
           build_by_default : false)

executable('handler-test', 'handler_test.cpp',
           dependencies : [libcamera_private_dep, imageio_dep, registers_dep, simulated_dep],
           build_by_default : false)
