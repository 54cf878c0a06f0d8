# SPDX-License-Identifier: CC0-1.0

android_headers = []
foreach folder : ['hardware/libhardware/include', 'metadata', 'system/core/include']
    android_headers += '-isystem' + libcamera_source / 'include/android' / folder
endforeach

# It needs only Android's headers to build. test/android/run builds the HAL that it loads, and runs it.
executable('hal-test', 'client.cpp', 'gralloc.cpp', 'hal_test.cpp', 'pictures.cpp',
           cpp_args : android_headers,
           link_args : '-Wl,--export-dynamic-symbol=hw_get_module',
           dependencies : [dependency('dl'), imageio_dep, sim_world_dep, simulated_dep],
           build_by_default : false)
