# SPDX-License-Identifier: CC0-1.0

src_includes = include_directories('.')

subdir('abi')
subdir('config')
subdir('ipa')
subdir('pipeline')

if get_option('tools')
    subdir('isp')
endif
