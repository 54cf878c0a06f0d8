# SPDX-License-Identifier: CC0-1.0

imageio_sources = files(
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
    'plot.cpp',
    'png.cpp',
    'radiance.cpp',
    'writer.cpp',
)


imageio_codec_deps = []
foreach name : ['OpenEXR', 'eigen3', 'libexif', 'libjpeg', 'libpng', 'libraw', 'libtiff-4']
    imageio_codec_deps += dependency(name, include_type : 'system')
endforeach

imageio_dep = declare_dependency(
    dependencies : base_dep,
    link_with : static_library('acamera-imageio', imageio_sources,
                               include_directories : src_includes,
                               dependencies : [imageio_codec_deps, std_pch]))
