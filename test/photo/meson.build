# SPDX-License-Identifier: CC0-1.0

test('photo',
     executable('photo-test', 'denoise_test.cpp', 'frame_test.cpp', 'hdr_test.cpp', 'night_test.cpp', 'tuning_test.cpp',
                dependencies : [gtest_dep, handheld_dep, highway_dep]),
     suite : 'unit', timeout : 600)
