# SPDX-License-Identifier: CC0-1.0

# libcamera's IPC generator, run as its own build runs it.

codegen_dir = libcamera_source / 'utils/codegen'
codegen_env = environment({'PYTHONDONTWRITEBYTECODE' : '1', 'PYTHONPATH' : codegen_dir})
python = find_program('python3')

# Each module lands where the generator will look for it, core.mojom's included.
mojom_module = custom_target(
    input : 'acamera.mojom',
    output : 'acamera.mojom-module',
    command : [python, codegen_dir / 'ipc/parser.py',
               '--output-root', meson.project_build_root(),
               '--input-root', libcamera_source,
               '--input-root', meson.project_source_root(),
               '--mojoms', '@INPUT@', libcamera_source / 'include/libcamera/ipa/core.mojom'],
    env : codegen_env)

mojom_generate = [
    python, codegen_dir / 'ipc/generate.py', 'generate', '-g', 'libcamera',
    '--bytecode_path', libcamera_build / 'utils/codegen/ipc',
    '--libcamera_output_path=@OUTPUT@', './@INPUT@',
]

subdir('libcamera/ipa')

ipa_interface_dep = declare_dependency(
    sources : ipa_interface_headers,
    include_directories : include_directories('.', is_system : true),
    dependencies : libcamera_private_dep)

ipa_proxy_source = custom_target(
    input : mojom_module,
    output : 'acamera_ipa_proxy.cpp',
    command : [mojom_generate, '--libcamera_generate_proxy_cpp'],
    env : codegen_env)

ipa_worker_source = custom_target(
    input : mojom_module,
    output : 'acamera_ipa_proxy_worker.cpp',
    command : [mojom_generate, '--libcamera_generate_proxy_worker'],
    env : codegen_env)

ipa_worker = executable('acamera_ipa_proxy', ipa_worker_source, dependencies : ipa_interface_dep)
