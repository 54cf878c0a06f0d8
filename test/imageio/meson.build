# SPDX-License-Identifier: CC0-1.0

picture_samples = static_library('picture-samples', 'samples.cpp', include_directories : test_includes,
                                 dependencies : [imageio_codec_deps, imageio_dep, temporary_folder_dep, std_pch])

test('imageio',
     executable('imageio-test', 'picture_test.cpp', link_with : picture_samples,
                dependencies : [gtest_dep, imageio_codec_deps, imageio_dep]),
     suite : 'unit',
     timeout : 120)
