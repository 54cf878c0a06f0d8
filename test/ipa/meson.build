# SPDX-License-Identifier: CC0-1.0

ipa_test_sources = files(
    'exposure_test.cpp',
    'focus_test.cpp',
    'light_test.cpp',
    'tuning_test.cpp',
)

test('ipa',
     executable('ipa-test', ipa_test_sources,
                cpp_args : '-DSOURCE_DIR="@0@"'.format(meson.project_source_root()),
                include_directories : test_includes,
                dependencies : [gtest_dep, ipa_dep, isp_dep]),
     suite : 'unit', timeout : 600)
