# SPDX-License-Identifier: CC0-1.0

programs = [example_plugin, ipa_module, ipa_worker, libcamera_checker, loader_library, pipeline_library]
programs += private_libcamera_targets

utils_dep = declare_dependency(include_directories : '.')

tools_dir = private_libdir / 'bin'
tool_names = ['acamera-bench', 'acamera-ctl', 'acamera-frame', 'acamera-sim', 'acamera-still', 'acamera-tune']
install_data('demo', install_dir : private_libexecdir)

subdir('common')
subdir('sim')
subdir('frame')

# The other tools would double a newcomer's wait for the first picture.
alias_target('demo-programs', programs, acamera_sim, sim_preload)

subdir('ctl')
subdir('tune')
subdir('still')
