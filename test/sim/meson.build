# SPDX-License-Identifier: CC0-1.0

subdir('world')

grey_scene = meson.current_source_dir() / 'grey.yaml'

test('sim',
     executable('sim-test',
                'params_reader_test.cpp', 'rig.cpp', 'timing_test.cpp', 'v4l2_test.cpp',
                dependencies : [gtest_dep, sim_kernel_dep]),
     suite : 'unit',
     timeout : 300)

sim_system_tests = {}
foreach name : ['client', 'program']
    sim_system_tests += {
        name : executable('sim-' + name + '-test', name + '_test.cpp',
                          include_directories : [sim_includes, test_includes],
                          dependencies : [gtest_dep, kernel_headers_dep, threads_dep]),
    }
endforeach

test('sim-program', sim_system_tests['program'],
     depends : acamera_sim,
     suite : 'system',
     timeout : 300)

test('sim-client', acamera_sim,
     args : [
         '--scene', grey_scene, '--sensor', 'ideal', '--topology', 'memory', '--',
         sim_system_tests['client'],
     ],
     suite : 'system',
     timeout : 300)
