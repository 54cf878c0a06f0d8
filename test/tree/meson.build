# SPDX-License-Identifier: CC0-1.0

test('tree', find_program('arrows.py'),
     args : [meson.project_source_root(), meson.project_build_root()],
     suite : 'unit')

test('tree-checker', find_program('arrows_test.py'), suite : 'unit')
