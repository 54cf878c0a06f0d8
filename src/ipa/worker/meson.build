# SPDX-License-Identifier: CC0-1.0

ipa_worker = executable('acamera_ipa_proxy', 'main.cpp', 'sandbox.cpp',
                        dependencies : [dependency('libseccomp'), ipa_interface_dep],
                        install : true, install_dir : private_libexecdir)
