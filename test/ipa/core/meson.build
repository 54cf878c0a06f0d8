# SPDX-License-Identifier: CC0-1.0

# A library of its own is optimised, which tests are not.
camera_model_dep = declare_dependency(
    link_with : static_library('camera-model', 'camera_model.cpp', dependencies : [core_dep, std_pch]),
    dependencies : core_dep)

core_test_sources = files(
    '../../../examples/algorithm/flare.cpp',
    '../../support/step_response.cpp',
    'af_test.cpp',
    'agc_test.cpp',
    'awb_test.cpp',
    'example_test.cpp',
    'exposure_test.cpp',
    'focus_test.cpp',
    'light_test.cpp',
    'log_test.cpp',
    'state_test.cpp',
)

# It links the core, and nothing of libcamera or the C55.
test('core',
     executable('core-test', core_test_sources,
                include_directories : include_directories('../../../examples/algorithm'),
                dependencies : [gtest_dep, camera_model_dep]),
     suite : 'unit', timeout : 600)

# utils/fuzz links this with libFuzzer. Here it is only kept compiling.
static_library('snapshot-fuzzer', 'snapshot_fuzzer.cpp', dependencies : [camera_model_dep, std_pch])
