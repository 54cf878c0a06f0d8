# SPDX-License-Identifier: CC0-1.0

sim_includes = include_directories('.')

subdir('world')
