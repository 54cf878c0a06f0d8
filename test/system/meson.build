# SPDX-License-Identifier: CC0-1.0

simulated_dep = declare_dependency(
    include_directories : test_includes,
    link_with : static_library('simulated', 'simulated.cpp', dependencies : [gtest_dep, rig_dep]),
    dependencies : [gtest_dep, rig_dep])

# They need the environment that utils/run sets.
foreach name : ['colour', 'configuration', 'exposure', 'focus', 'picture', 'programs', 'sensor', 'timing', 'tone']
    test(name,
         executable(name + '-test', name + '_test.cpp',
                    cpp_args : '-DTUNING_DIR="@0@"'.format(meson.project_source_root() / 'tuning'),
                    dependencies : [simulated_dep, vendor_samples_dep]),
         suite : 'system', timeout : 900)
endforeach
