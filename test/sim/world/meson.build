# SPDX-License-Identifier: CC0-1.0

test('world',
     executable('world-test', 'imager_test.cpp', 'scene_test.cpp',
                dependencies : [gtest_dep, sim_world_dep]),
     suite : 'unit')
