# SPDX-License-Identifier: CC0-1.0

vendor_samples_dep = declare_dependency(
    include_directories : test_includes,
    link_with : static_library('vendor-samples', 'vendor_samples.cpp', include_directories : test_includes,
                               dependencies : std_pch),
    dependencies : tune_dep)

# utils/fuzz links these with libFuzzer. Here they are only kept compiling.
foreach name : ['c', 'library']
    static_library(name + '-fuzzer', 'fuzz' / name + '_fuzzer.cpp', dependencies : [vendor_samples_dep, std_pch])
endforeach

test('vendor',
     executable('vendor-test', 'importer_test.cpp', 'vendor_reader_test.cpp',
                dependencies : [gtest_dep, vendor_samples_dep]),
     suite : 'unit', timeout : 300)

# Tests are not optimised, so the loop over pixels is in a library that is.
chart_wall = static_library('chart-wall', 'chart_wall.cpp', include_directories : test_includes,
                            dependencies : [imageio_dep, utils_dep, std_pch])

tune_test_sources = files(
    'calibrate_test.cpp',
    'commands_test.cpp',
    'probe_sensor_test.cpp',
    'train_awb_test.cpp',
)

# They run acamera-tune, so they need the environment that utils/run sets.
test('tune',
     executable('tune-test', tune_test_sources, link_with : chart_wall,
                dependencies : [gtest_dep, rig_dep, vendor_samples_dep]),
     suite : 'system', timeout : 900)
