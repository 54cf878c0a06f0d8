# SPDX-License-Identifier: CC0-1.0

test('pipeline',
     executable('pipeline-test', 'pipeline_test.cpp',
                dependencies : [gtest_dep, pipeline_dep]),
     suite : 'unit')
