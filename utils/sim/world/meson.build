# SPDX-License-Identifier: CC0-1.0

sim_world_sources = files(
    'sensor_model.cpp',
)

sim_world_dep = declare_dependency(
    include_directories : [sim_includes, src_includes],
    link_with : static_library('acamera-world', sim_world_sources,
                               include_directories : [sim_includes, src_includes]),
    dependencies : isp_dep)
