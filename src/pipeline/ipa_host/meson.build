# SPDX-License-Identifier: CC0-1.0

ipa_host_sources = files(
    'checks.cpp',
    'control_socket.cpp',
    'fallback_ipa.cpp',
    'file_broker.cpp',
    'ipa_config.cpp',
    'ipa_instance.cpp',
    'pattern_control.cpp',
    'recorder.cpp',
    'saved_state.cpp',
    'supervisor.cpp',
    'work_queue.cpp',
)
