# SPDX-License-Identifier: CC0-1.0

# A locale with a decimal comma, where the system has the source for one.
config_test_locales = []
localedef = find_program('localedef', required : false)
if localedef.found() and fs.exists('/usr/share/i18n/locales/de_DE')
    config_test_locales = custom_target(
        output : 'de_DE',
        command : [localedef, '-i', 'de_DE', '-f', 'ISO-8859-1', '@OUTPUT@'])
endif

test('config',
     executable('config-test', 'config_test.cpp',
                dependencies : [config_dep, gtest_dep]),
     depends : config_test_locales,
     env : {'LOCPATH' : meson.current_build_dir()},
     suite : 'unit')
