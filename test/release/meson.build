# SPDX-License-Identifier: CC0-1.0

released_includes = include_directories('include')

release_programs = [
    executable('plugin-layout-released', 'plugin_layout.c', include_directories : released_includes),
    executable('plugin-layout', 'plugin_layout.c', include_directories : public_includes),
    shared_module('released_plugin', 'released_plugin.c', name_prefix : '', include_directories : released_includes),
]

# It needs the environment that utils/run sets.
test('release', find_program('release_test.py'),
     env : {'ACAMERA_BUILD_DIR' : meson.project_build_root()},
     depends : release_programs, suite : 'system', timeout : 300)
