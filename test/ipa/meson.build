# SPDX-License-Identifier: CC0-1.0

subdir('core')

test('ipa',
     executable('ipa-test', 'state_test.cpp', 'tuning_test.cpp', dependencies : [gtest_dep, camera_model_dep, ipa_dep]),
     suite : 'unit', timeout : 600)
