# SPDX-License-Identifier: CC0-1.0

subdir('picture')
subdir('sim')
