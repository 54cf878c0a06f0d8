# SPDX-License-Identifier: CC0-1.0

test('sequencer',
     executable('sequencer-test', 'sequencer_test.cpp', include_directories : test_includes,
                dependencies : [gtest_dep, still_dep]),
     suite : 'unit', timeout : 120)

# They run acamera-still, so they need the environment that utils/run sets.
test('still',
     executable('still-test', 'camera_test.cpp', 'files_test.cpp', link_with : picture_samples,
                dependencies : [gtest_dep, imageio_codec_deps, imageio_dep, rig_dep]),
     suite : 'system', timeout : 900)
