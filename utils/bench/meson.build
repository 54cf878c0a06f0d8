# SPDX-License-Identifier: CC0-1.0

bench_sources = files(
    'ae.cpp',
    'af.cpp',
    'awb.cpp',
    'benchmark.cpp',
    'ipa.cpp',
    'main.cpp',
    'plot.cpp',
    'probe.cpp',
    'tone.cpp',
)

programs += executable('acamera-bench', bench_sources,
                       cpp_args : '-DACAMERA_VERSION="@0@"'.format(meson.project_version()),
                       dependencies : [
                           dependency('CLI11', include_type : 'system'),
                           rig_dep,
                           sim_world_dep,
                           tune_dep,
                       ])
