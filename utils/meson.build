# SPDX-License-Identifier: CC0-1.0

programs = [ipa_module, ipa_worker, pipeline_library, example_plugin]

subdir('picture')
subdir('handheld')
subdir('plot')
subdir('sim')
subdir('frame')
subdir('ctl')
subdir('rig')
subdir('tune')
subdir('still')
subdir('bench')

# All that utils/run needs.
alias_target('programs', programs, acamera_sim, sim_preload)
