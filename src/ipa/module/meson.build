# SPDX-License-Identifier: CC0-1.0

# It is alone in its folder, since libcamera looks into every library on the module path.
ipa_module = shared_module('ipa_acamera', 'entry_points.cpp',
                           name_prefix : '',
                           dependencies : [ipa_dep, libcamera_pch],
                           install : true, install_dir : private_libdir / 'ipa')
