# SPDX-License-Identifier: CC0-1.0

softisp_sources = files(
    'bilinear.cpp',
    'chain.cpp',
    'cnr.cpp',
    'colour.cpp',
    'defect.cpp',
    'demosaic.cpp',
    'histogram.cpp',
    'iridix.cpp',
    'iridix_tables.cpp',
    'noise_profile.cpp',
    'output_pipe.cpp',
    'packer.cpp',
    'processor.cpp',
    'raw.cpp',
    'scaler.cpp',
    'shading.cpp',
    'sharpen.cpp',
    'sinter.cpp',
    'smoothing.cpp',
    'stage.cpp',
    'temper.cpp',
    'zone_meters.cpp',
)

highway_dep = dependency('libhwy', include_type : 'system')

softisp_dep = declare_dependency(
    dependencies : [base_dep, c55_dep],
    link_with : static_library('acamera-softisp', softisp_sources,
                               dependencies : [base_dep, c55_dep, highway_dep, std_pch]))
