# SPDX-License-Identifier: CC0-1.0

test('imageio',
     executable('imageio-test', 'picture_test.cpp', 'samples.cpp',
                dependencies : [gtest_dep, imageio_codec_deps, imageio_dep]),
     suite : 'unit',
     timeout : 120)
