# SPDX-License-Identifier: CC0-1.0

programs = [example_plugin, ipa_module, ipa_worker, libcamera_checker, loader_library, pipeline_library]
programs += private_libcamera_targets

tools_dir = private_libdir / 'bin'
tool_names = ['acamera-bench', 'acamera-ctl', 'acamera-frame', 'acamera-sim', 'acamera-still', 'acamera-tune']
install_data('demo', install_dir : private_libexecdir)

subdir('picture')
subdir('handheld')
subdir('plot')
subdir('sim')
subdir('frame')

# The other tools would double a newcomer's wait for the first picture.
alias_target('demo-programs', programs, acamera_sim, sim_preload)

subdir('kernel')
subdir('ctl')
subdir('rig')
subdir('tune')
subdir('still')
subdir('bench')

# All that utils/run and meson install need.
alias_target('programs', programs, acamera_sim, sim_preload)
