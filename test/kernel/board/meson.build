# SPDX-License-Identifier: CC0-1.0

# The hardware under the guest of utils/kernel/run, which takes acamera-sim's options.
acamera_board = executable('acamera-board',
                           files(
                               'device/board.cpp',
                               'device/console.cpp',
                               'device/cru.cpp',
                               'device/extension_registers.cpp',
                               'device/guest.cpp',
                               'device/isp.cpp',
                               'device/ivc.cpp',
                               'device/main.cpp',
                               'device/register_decoder.cpp',
                               'device/sensor_port.cpp',
                               'device/soc.cpp',
                               'device/video_generator.cpp',
                           ),
                           objects : acamera_sim.extract_objects('options.cpp'),
                           include_directories : include_directories('guest', 'device'),
                           dependencies : [sim_kernel_dep, std_pch],
                           build_by_default : false)
