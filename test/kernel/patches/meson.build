# SPDX-License-Identifier: CC0-1.0

# These need the guest, so ./run runs them and `meson test` does not.

registers_dep = declare_dependency(
    include_directories : include_directories('../../../utils/kernel/device'),
    link_with : static_library('guest-registers',
                               'register_log.cpp', '../../../utils/kernel/device/extension_registers.cpp',
                               include_directories : include_directories('../../../utils/kernel/device'),
                               dependencies : abi_dep),
    dependencies : abi_dep)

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
           dependencies : [gtest_dep, registers_dep])

executable('handler-test', 'handler_test.cpp',
           dependencies : [libcamera_private_dep, picture_dep, registers_dep, simulated_dep])
