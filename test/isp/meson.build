# SPDX-License-Identifier: CC0-1.0

test('isp',
     executable('isp-test', 'processor_test.cpp', 'reference.cpp',
                dependencies : [gtest_dep, highway_dep, isp_dep, picture_dep]),
     suite : 'unit', timeout : 120)
