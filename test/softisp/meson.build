# SPDX-License-Identifier: CC0-1.0

# Tests are not optimised, so the loops over pixels are in a library that is.
softisp_reference = static_library('softisp-reference', 'fixture.cpp', 'reference.cpp', 'reference_blocks.cpp',
                                   dependencies : [softisp_dep, std_pch])

test('softisp',
     executable('softisp-test', 'blocks_test.cpp', 'processor_test.cpp',
                link_with : softisp_reference,
                dependencies : [gtest_dep, highway_dep, softisp_dep, imageio_dep]),
     suite : 'unit', timeout : 600)
