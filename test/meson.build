# SPDX-License-Identifier: CC0-1.0

gtest_dep = [dependency('gtest_main'), dependency('gmock')]
test_includes = include_directories('.')

subdir('abi')
subdir('apps')
subdir('config')
subdir('ipa')
subdir('isp')
subdir('kernel/compare')
subdir('photo')
subdir('picture')
subdir('pipeline')
subdir('sim')
subdir('tune')
subdir('still')
subdir('system')
subdir('kernel')
