# SPDX-License-Identifier: CC0-1.0

gtest_dep = [dependency('gtest_main'), dependency('gmock')]
test_includes = include_directories('.')

subdir('abi')
subdir('config')
subdir('ipa')
subdir('isp')
subdir('photo')
subdir('picture')
subdir('pipeline')
subdir('sim')
subdir('tune')
subdir('still')
subdir('system')

# These need more than the build, and have scripts of their own.
subdir('android')
subdir('apps')
subdir('kernel')
