# SPDX-License-Identifier: CC0-1.0

test('picture',
     executable('picture-test', 'picture_test.cpp', 'samples.cpp',
                include_directories : test_includes,
                dependencies : [gtest_dep, picture_codec_deps, picture_dep]),
     suite : 'unit',
     timeout : 120)
