# SPDX-License-Identifier: CC0-1.0

# libcamera installs none of the headers that a handler or an IPA needs, so they
# come from the trees that it was built from.

libcamera_dep = dependency('libcamera', version : '== 0.7.2', include_type : 'system')

libcamera_source = get_option('libcamera_source')
libcamera_build = get_option('libcamera_build')

if not fs.is_file(libcamera_source / 'include/libcamera/internal/pipeline_handler.h')
    error('Set -Dlibcamera_source to the source tree of libcamera 0.7.2, or use utils/run')
endif
if not fs.is_file(libcamera_build / 'src/ipa/libipa/libipa.a')
    error('Set -Dlibcamera_build to a finished build of that tree, or use utils/run')
endif

# As it reports itself, with any commits after the release.
libcamera_full_version = fs.read(libcamera_build / 'src/libcamera/version.cpp').split('"')[1]
libcamera_soname = 'libcamera.so.0.7'

# Its copies of the kernel's headers are newer than most distributions'.
kernel_headers_dep = declare_dependency(
    compile_args : ['-isystem' + libcamera_source / 'include'])

libcamera_private_dep = declare_dependency(
    compile_args : [
        '-DLIBCAMERA_BASE_PRIVATE',
        '-isystem' + libcamera_build / 'include',
        '-include' + libcamera_build / 'config.h',
    ],
    dependencies : [kernel_headers_dep, libcamera_dep, threads_dep])

libipa_dep = declare_dependency(
    compile_args : ['-isystem' + libcamera_source / 'src/ipa'],
    dependencies : [
        cxx.find_library('ipa', static : true, dirs : libcamera_build / 'src/ipa/libipa'),
        libcamera_private_dep,
    ])
