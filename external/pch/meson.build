# SPDX-License-Identifier: CC0-1.0

# Meson's own precompiled headers are built once for each target, which would cost
# most of what they save. These three are shared. A target names one of std_pch,
# libcamera_pch and test_pch among its own dependencies, and does not pass it on.

std_pch = declare_dependency()
libcamera_pch = declare_dependency()
test_pch = declare_dependency()

if not use_pch
    subdir_done()
endif

subdir('std')
subdir('libcamera')
if build_tests
    subdir('test')
endif
