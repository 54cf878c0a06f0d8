# SPDX-License-Identifier: CC0-1.0

bench_sources = files(
    'ae.cpp',
    'af.cpp',
    'af_sweeps.cpp',
    'awb.cpp',
    'awb_shots.cpp',
    'benchmark.cpp',
    'denoise.cpp',
    'hdr.cpp',
    'ipa.cpp',
    'isp.cpp',
    'main.cpp',
    'mef_ssim.cpp',
    'night.cpp',
    'offline_pipeline.cpp',
    'picture.cpp',
    'probe.cpp',
    'rendering.cpp',
    'soak.cpp',
    'soft_isp.cpp',
    'stills.cpp',
    'tone.cpp',
)

# libcamera builds its software ISP only with the handler that uses it.
soft_isp_dir = libcamera_source / 'src/libcamera/software_isp'
soft_isp_sources = []
foreach name : ['benchmark', 'debayer', 'swstats_cpu']
    soft_isp_sources += soft_isp_dir / name + '.cpp'
endforeach

soft_isp_debayer = static_library('libcamera-debayer-cpu', soft_isp_dir / 'debayer_cpu.cpp',
                                  cpp_args : ['-w', '-includepeer_mapping.h'],
                                  dependencies : libcamera_private_dep)

soft_isp_dep = declare_dependency(
    compile_args : ['-isystem' + soft_isp_dir],
    link_with : [
        soft_isp_debayer,
        static_library('libcamera-soft-isp', soft_isp_sources, cpp_args : '-w', dependencies : libcamera_private_dep),
    ])

# Debian's pkg-config file for OpenCV comes only with all of it, so look for the three parts.
opencv_headers = '/usr/include/opencv4'
opencv_deps = []
if fs.exists(opencv_headers / 'opencv2/photo.hpp')
    foreach name : ['core', 'imgproc', 'photo']
        opencv_deps += cxx.find_library('opencv_' + name)
    endforeach
endif

opencv_peer_dep = declare_dependency(
    link_with : static_library('acamera-opencv-peer', 'opencv_peer.cpp',
                               cpp_args : ['-isystem' + opencv_headers,
                                           '-DHAVE_OPENCV=@0@'.format(opencv_deps.length())],
                               dependencies : [handheld_dep, opencv_deps, std_pch]))

programs += executable('acamera-bench', bench_sources,
                       cpp_args : '-DACAMERA_VERSION="@0@"'.format(meson.project_version()),
                       dependencies : [
                           libcamera_pch,
                           dependency('CLI11', include_type : 'system'),
                           dependency('eigen3', include_type : 'system'),
                           handheld_dep,
                           opencv_peer_dep,
                           rig_dep,
                           sim_world_dep,
                           soft_isp_dep,
                           tune_dep,
                       ],
                       install : true, install_dir : tools_dir)
