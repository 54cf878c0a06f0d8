# SPDX-License-Identifier: CC0-1.0

# libcamera looks for them in a folder named after the IPA.
run_command('ln', '-sfn', meson.current_source_dir(), meson.current_build_dir() / 'acamera', check : true)

install_subdir('.', strip_directory : true, install_dir : private_datadir / 'ipa/acamera', exclude_files : 'meson.build')
