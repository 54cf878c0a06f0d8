# SPDX-License-Identifier: CC0-1.0

ipa_test_sources = files(
    'exposure_test.cpp',
    'focus_test.cpp',
    'light_test.cpp',
    'tuning_test.cpp',
)

test('ipa',
     executable('ipa-test', ipa_test_sources,
                dependencies : [gtest_dep, ipa_dep, softisp_dep]),
     suite : 'unit', timeout : 600)
