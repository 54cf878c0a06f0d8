# SPDX-License-Identifier: CC0-1.0

example_plugin = shared_module('grey_world', 'grey_world.c', name_prefix : '', include_directories : public_includes,
                               install : true, install_dir : private_libdir / 'plugins')
