# SPDX-License-Identifier: CC0-1.0

test('pipeline',
     executable('pipeline-test', 'pipeline_test.cpp', 'supervisor_test.cpp',
                include_directories : test_includes,
                dependencies : [gtest_dep, pipeline_dep]),
     suite : 'unit')
