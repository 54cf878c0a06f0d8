# SPDX-License-Identifier: CC0-1.0

# The generated code includes its headers as <libcamera/ipa/...>, hence this folder.

ipa_interface_headers = []

foreach name, kind : {'interface' : 'header', 'serializer' : 'serializer', 'proxy' : 'proxy_h'}
    ipa_interface_headers += custom_target(
        input : mojom_module,
        output : 'acamera_ipa_' + name + '.h',
        command : [mojom_generate, '--libcamera_generate_' + kind],
        env : codegen_env)
endforeach
