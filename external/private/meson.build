# SPDX-License-Identifier: CC0-1.0

# A copy of the libcamera that we are built against, where only acamera-run looks.

private_libcamera_targets = []

wanted = get_option('private_libcamera')
private_libcamera = wanted.enabled()

if wanted.auto() and not meson.is_cross_build()
    private_libcamera = true

    ldconfig = find_program('ldconfig', '/sbin/ldconfig', required : false)
    known = ldconfig.found() ? run_command(ldconfig, '-p', check : false).stdout() : ''
    foreach line : known.split('\n')
        if line.strip().startswith(libcamera_soname + ' ')
            library = line.split(' => ')[1]
            if fs.is_samepath(library, fs.parent(library) / 'libcamera.so.' + libcamera_dep.version())
                private_libcamera = false
            endif
        endif
    endforeach
endif

summary('libcamera', private_libcamera ? 'a private copy' : 'the system\'s', section : 'Installing')
if not private_libcamera
    subdir_done()
endif

# pkg-config escapes spaces.
from = libcamera_dep.get_variable('prefix').replace('\\ ', ' ')
from_lib = libcamera_dep.get_variable('libdir').replace('\\ ', ' ')
to = private_libdir / 'libcamera'
relocate = [find_program('../../utils/setup/relocate-libcamera'), from, '@INPUT@', '@OUTPUT@']

foreach name : [libcamera_soname, libcamera_soname.replace('libcamera', 'libcamera-base')]
    private_libcamera_targets += custom_target(
        input : from_lib / name, output : name, command : relocate,
        install : true, install_dir : to / 'lib')
endforeach

if fs.exists(from / 'bin/libcamerify')
    private_libcamera_targets += custom_target(
        input : from / 'bin/libcamerify', output : 'libcamerify', command : relocate,
        install : true, install_dir : to / 'bin')
endif

# libcamerify then finds its library on the library path.
optional_parts = [
    [from / 'bin/cam', 'bin'],
    [from / 'bin/lc-compliance', 'bin'],
    [from / 'libexec/libcamera/mali-c55_ipa_proxy', 'libexec/libcamera'],
    [from / 'libexec/libcamera/v4l2-compat.so', 'lib/v4l2'],
    [from / 'share/libcamera/ipa/mali-c55/imx415.yaml', 'share/libcamera/ipa/mali-c55'],
    [from / 'share/libcamera/ipa/mali-c55/uncalibrated.yaml', 'share/libcamera/ipa/mali-c55'],
    [from_lib / 'gstreamer-1.0/libgstlibcamera.so', 'lib/gstreamer-1.0'],
    [from_lib / 'libcamera/ipa/ipa_mali_c55.so', 'lib/libcamera/ipa'],
    [from_lib / 'libcamera/ipa/ipa_mali_c55.so.sign', 'lib/libcamera/ipa'],
]

foreach part : optional_parts
    if fs.exists(part[0])
        install_data(part[0], install_dir : to / part[1])
    endif
endforeach
