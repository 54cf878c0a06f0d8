# SPDX-License-Identifier: CC0-1.0

# These need the guest, so test/kernel/run runs them and `meson test` does not.
executable('driver-test', 'driver_test.cpp', dependencies : simulated_dep)

subdir('board')
subdir('compare')
subdir('patches')
