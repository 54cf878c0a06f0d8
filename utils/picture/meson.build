# SPDX-License-Identifier: CC0-1.0

picture_sources = files(
    'colour_difference.cpp',
    'decoders.cpp',
    'dng.cpp',
    'dng_writer.cpp',
    'exif.cpp',
    'exr.cpp',
    'headerless.cpp',
    'jpeg.cpp',
    'mosaic.cpp',
    'pfm.cpp',
    'picture.cpp',
    'png.cpp',
    'radiance.cpp',
    'whole_file.cpp',
    'writer.cpp',
)

picture_includes = [include_directories('..'), src_includes]

picture_codec_deps = []
foreach name : ['OpenEXR', 'eigen3', 'libexif', 'libjpeg', 'libpng', 'libraw', 'libtiff-4']
    picture_codec_deps += dependency(name, include_type : 'system')
endforeach

picture_dep = declare_dependency(
    include_directories : picture_includes,
    link_with : static_library('acamera-picture', picture_sources,
                               include_directories : picture_includes,
                               dependencies : picture_codec_deps))
