# SPDX-License-Identifier: CC0-1.0

bench_sources = files(
    'ae.cpp',
    'af.cpp',
    'awb.cpp',
    'benchmark.cpp',
    'denoise.cpp',
    'ipa.cpp',
    'isp.cpp',
    'main.cpp',
    'picture.cpp',
    'probe.cpp',
    'soak.cpp',
    'soft_isp.cpp',
    'studio.cpp',
    'tone.cpp',
)

# libcamera builds its software ISP only with the handler that uses it.
soft_isp_dir = libcamera_source / 'src/libcamera/software_isp'
soft_isp_sources = []
foreach name : ['benchmark', 'debayer', 'debayer_cpu', 'swstats_cpu']
    soft_isp_sources += soft_isp_dir / name + '.cpp'
endforeach

soft_isp_dep = declare_dependency(
    compile_args : ['-isystem' + soft_isp_dir],
    link_with : static_library('libcamera-soft-isp', soft_isp_sources, cpp_args : '-w',
                               dependencies : libcamera_private_dep))

programs += executable('acamera-bench', bench_sources,
                       cpp_args : '-DACAMERA_VERSION="@0@"'.format(meson.project_version()),
                       dependencies : [
                           dependency('CLI11', include_type : 'system'),
                           rig_dep,
                           sim_world_dep,
                           soft_isp_dep,
                           tune_dep,
                       ])
