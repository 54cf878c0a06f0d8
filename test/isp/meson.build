# SPDX-License-Identifier: CC0-1.0

test('isp',
     executable('isp-test', 'blocks_test.cpp', 'processor_test.cpp', 'reference.cpp', 'reference_blocks.cpp',
                dependencies : [gtest_dep, highway_dep, isp_dep, picture_dep]),
     suite : 'unit', timeout : 600)
