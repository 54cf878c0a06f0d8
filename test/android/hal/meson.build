# SPDX-License-Identifier: CC0-1.0
#
# libcamera's Android HAL alone, from its unmodified sources, on a libcamera that is already built

# With assertions it aborts on each JPEG, whose buffer it takes for one plane after describing it as two.
project('libcamera-hal', 'c', 'cpp',
        meson_version : '>= 1.0.1',
        default_options : ['buildtype=plain', 'cpp_std=c++20', 'b_ndebug=true'])

libcamera_source = get_option('libcamera_source')

sources = []
foreach name : [
    'camera3_hal.cpp',
    'camera_capabilities.cpp',
    'camera_device.cpp',
    'camera_hal_config.cpp',
    'camera_hal_manager.cpp',
    'camera_metadata.cpp',
    'camera_ops.cpp',
    'camera_request.cpp',
    'camera_stream.cpp',
    'hal_framebuffer.cpp',
    'jpeg/encoder_libjpeg.cpp',
    'jpeg/exif.cpp',
    'jpeg/post_processor_jpeg.cpp',
    'jpeg/thumbnailer.cpp',
    'metadata/camera_metadata.c',
    'mm/generic_camera_buffer.cpp',
    'mm/generic_frame_buffer_allocator.cpp',
    'yuv/post_processor_yuv.cpp',
]
    sources += libcamera_source / 'src/android' / name
endforeach

includes = include_directories(
    get_option('libcamera_build') / 'include',
    libcamera_source / 'include',
    libcamera_source / 'include/android/hardware/libhardware/include',
    libcamera_source / 'include/android/metadata',
    libcamera_source / 'include/android/system/core/include')

# The program that loads it supplies hw_get_module(), and has vendor/ in its working folder.
shared_library('camera-hal', sources,
               cpp_args : ['-DLIBCAMERA_BASE_PRIVATE', '-DLIBCAMERA_SYSCONF_DIR="vendor/etc/libcamera"'],
               include_directories : includes,
               dependencies : [
                   dependency('dl'),
                   dependency('libcamera', version : '== 0.7.2'),
                   dependency('libexif'),
                   dependency('libjpeg'),
                   dependency('threads'),
                   meson.get_compiler('cpp').find_library('yuv'),
               ],
               override_options : 'b_lundef=false')
