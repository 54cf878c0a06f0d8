# SPDX-License-Identifier: CC0-1.0

test('abi',
     executable('abi-test', 'encoding_test.cpp', 'extension_test.cpp', dependencies : [abi_dep, gtest_dep]),
     suite : 'unit')
