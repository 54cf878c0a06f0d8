# SPDX-License-Identifier: CC0-1.0

# These need the guest, so only test/kernel/run builds and runs them.
executable('driver-test', 'driver_test.cpp', dependencies : simulated_dep, build_by_default : false)

subdir('board')
subdir('compare')
subdir('patches')
