# SPDX-License-Identifier: CC0-1.0

gtest_dep = [dependency('gtest_main'), dependency('gmock')]

subdir('abi')
subdir('config')
subdir('isp')
subdir('sim')
