# SPDX-License-Identifier: CC0-1.0

subdir('support')

# acamera-bench is the rig's command line, so it is built even without the tests.
subdir('bench')

# All that utils/run and meson install need.
alias_target('programs', programs, acamera_sim, sim_preload)

if not build_tests
    subdir_done()
endif

test_includes = include_directories('.')

paths_lib = static_library('acamera-paths', 'support/paths.cpp',
                           cpp_args : [
                               '-DSOURCE_DIR="@0@"'.format(meson.project_source_root()),
                               '-DBUILD_DIR="@0@"'.format(meson.project_build_root()),
                           ])

gtest_dep = declare_dependency(include_directories : test_includes,
                               link_with : paths_lib,
                               dependencies : [dependency('gtest_main'), dependency('gmock'), temporary_folder_dep,
                                               test_pch])

test('docs', find_program('docs'), suite : 'unit')

subdir('tree')
subdir('base')
subdir('c55')
subdir('config')
subdir('ipa')
subdir('softisp')
subdir('photo')
subdir('imageio')
subdir('ipc')
subdir('pipeline')
subdir('sim')
subdir('tune')
subdir('still')
subdir('system')
subdir('release')

# These need more than the build, and have scripts of their own.
subdir('android')
subdir('apps')
subdir('kernel')
