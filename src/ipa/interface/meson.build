# SPDX-License-Identifier: CC0-1.0

ipa_interface_dep = declare_dependency(
    include_directories : src_includes,
    link_with : static_library('acamera-ipa-interface', 'channel.cpp', 'wire.cpp', 'worker_process.cpp',
                               include_directories : src_includes,
                               dependencies : [abi_dep, libcamera_private_dep]),
    dependencies : [abi_dep, libcamera_private_dep])
