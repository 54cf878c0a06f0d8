# SPDX-License-Identifier: CC0-1.0

test('softisp',
     executable('softisp-test', 'blocks_test.cpp', 'processor_test.cpp', 'reference.cpp', 'reference_blocks.cpp',
                dependencies : [gtest_dep, highway_dep, softisp_dep, imageio_dep]),
     suite : 'unit', timeout : 600)
