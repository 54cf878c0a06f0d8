# SPDX-License-Identifier: CC0-1.0

tune_test_sources = files(
    'train_awb_test.cpp',
)

# They run acamera-tune, so they need the environment that utils/run sets.
test('tune',
     executable('tune-test', tune_test_sources,
                cpp_args : '-DSOURCE_DIR="@0@"'.format(meson.project_source_root()),
                dependencies : [gtest_dep, rig_dep, tune_dep]),
     suite : 'system', timeout : 900)
