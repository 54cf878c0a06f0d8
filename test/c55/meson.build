# SPDX-License-Identifier: CC0-1.0

test('c55',
     executable('c55-test', 'encoding_test.cpp', 'extension_test.cpp', dependencies : [c55_dep, gtest_dep]),
     suite : 'unit')
