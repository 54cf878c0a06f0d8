# SPDX-License-Identifier: CC0-1.0

simulated_dep = declare_dependency(
    include_directories : test_includes,
    link_with : static_library('simulated', 'simulated.cpp', dependencies : [gtest_dep, rig_dep]),
    dependencies : [gtest_dep, rig_dep])

test_plugin = shared_module('test_plugin', 'test_plugin.c', name_prefix : '', include_directories : public_includes)

system_tests = [
    'android_needs',
    'colour',
    'configuration',
    'ctl',
    'exposure',
    'fault',
    'features',
    'focus',
    'hdr',
    'metadata',
    'picture',
    'planes',
    'plugin',
    'programs',
    'sandbox',
    'sensor',
    'state',
    'timing',
    'tone',
]

extra_deps = {'sandbox' : dependency('libseccomp'), 'sensor' : vendor_samples_dep}

# They need the environment that utils/run sets.
foreach name : system_tests
    test(name,
         executable(name + '-test', name + '_test.cpp',
                    dependencies : [simulated_dep, extra_deps.get(name, [])]),
         depends : test_plugin, suite : 'system', timeout : 900)
endforeach

# A sanitized handler cannot be preloaded into the simulator, so this copy of the test has it linked in.
executable('sanitized-test', 'fault_test.cpp',
           link_args : ['-Wl,--push-state,--no-as-needed', pipeline_library.full_path(), '-Wl,--pop-state'],
           link_depends : pipeline_library,
           dependencies : simulated_dep,
           build_by_default : false)
