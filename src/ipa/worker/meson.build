# SPDX-License-Identifier: CC0-1.0

ipa_worker = executable('acamera_ipa_proxy', 'main.cpp', 'sandbox.cpp',
                        dependencies : [dependency('libseccomp'), ipc_dep, libcamera_pch],
                        install : true, install_dir : private_libexecdir)
