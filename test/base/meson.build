# SPDX-License-Identifier: CC0-1.0

test('base',
     executable('base-test', 'json_test.cpp', 'whole_file_test.cpp',
                dependencies : [base_dep, config_dep, gtest_dep]),
     suite : 'unit')
