# SPDX-License-Identifier: CC0-1.0

fake_ipa = executable('fake-ipa', 'fake_ipa.cpp', dependencies : [ipc_dep, libcamera_pch])

# utils/fuzz links the same file with libFuzzer. Here a test gives it seeded inputs.
test('ipc',
     executable('ipc-test', 'host_test.cpp', 'recording_fuzzer.cpp', 'recording_test.cpp', 'supervisor_test.cpp',
                link_depends : fake_ipa,
                dependencies : [gtest_dep, pipeline_dep, recording_dep]),
     suite : 'unit', timeout : 120)
