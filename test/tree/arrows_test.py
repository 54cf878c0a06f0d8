#!/usr/bin/env python3
# SPDX-License-Identifier: LGPL-2.1-or-later
# Copyright (C) 2026, The acamera authors
"""Show that arrows.py passes a small good tree, and fails on each kind of fault."""

import contextlib
import io
import sys
import tempfile
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
import arrows  # noqa: E402

GOOD_TREE = {
    'src/base/a.h': '#include <vector>\n',
    'src/c55/a.h': '#include <linux/types.h>\n',
    'src/ipa/core/agc/a.h': '#include "base/a.h"\n',
    'src/ipa/core/awb/a.h': '#include "ipa/core/agc/a.h"\n',
    'src/ipa/c55/a.h': '#include "c55/a.h"\n#include "ipa/core/awb/a.h"\n',
    'src/pipeline/a.h': '#include <libcamera/camera.h>\n',
    'utils/tool/a.h': '#include "ipa/c55/a.h"\n',
    'utils/tool/part/a.h': '#include "tool/a.h"\n',
    'test/support/a.h': '#include "tool/a.h"\n',
    'build/build.ninja': 'build utils/tool/tool: cpp_LINKER utils/tool/a.o | src/base/libbase.a\n',
}

# A file, the line that is added to it, and what must then be said.
FAULTS = [
    ('src/ipa/core/agc/a.h', '#include <libcamera/geometry.h>', 'agc/a.h:2: src/ipa/core may not use libcamera'),
    ('src/ipa/core/agc/a.h', '#include "libipa/pwl.h"', 'src/ipa/core may not use libcamera'),
    ('src/ipa/core/agc/a.h', '# include <linux/videodev2.h>', 'src/ipa/core may not use kernel'),
    ('src/ipa/core/agc/a.h', '#include "c55/a.h"', 'src/ipa/core may not use src/c55'),
    ('src/ipa/core/agc/a.h', '#include "../../../c55/a.h"', 'src/ipa/core may not use src/c55'),
    ('src/ipa/core/agc/a.h', '#include "ipa/core/awb/a.h"', 'a cycle: src/ipa/core/'),
    ('sensor_helpers/a.h', '#include <libipa/pwl.h>', 'sensor_helpers may not use libcamera'),
    ('src/softisp/a.cpp', '#include <libcamera/camera.h>', 'src/softisp may not use libcamera'),
    ('src/pipeline/a.h', '#include <ipa/c55/a.h>', 'src/pipeline may not use src/ipa/c55'),
    ('src/pipeline/ipa_host/a.h', '#include "pipeline/a.h"', 'src/pipeline/ipa_host may not use src/pipeline'),
    ('src/new/a.h', '#include <vector>', 'src/new is not in the table'),
    ('utils/tool/a.h', '#include "tool/part/a.h"', 'a cycle: utils/tool/'),
    ('utils/tool/a.h', '#include "support/a.h"', 'utils may not use test'),
    ('build/build.ninja', 'build utils/b/b: cpp_LINKER b.o | test/librig.a', 'utils/b/b is made from test/librig.a'),
    ('build/build.ninja', 'build src/b.o: cpp_COMPILER ../test/b.cpp', 'src/b.o is made from ../test/b.cpp'),
]


def check(tree):
    """The exit status and the output for a tree, which maps paths to contents."""
    with tempfile.TemporaryDirectory() as folder:
        top = Path(folder)
        for name, text in tree.items():
            (top / name).parent.mkdir(parents=True, exist_ok=True)
            (top / name).write_text(text)

        with contextlib.redirect_stdout(io.StringIO()) as output:
            return arrows.main(top, top / 'build'), output.getvalue()


class Arrows(unittest.TestCase):
    def test_a_good_tree_passes(self):
        self.assertEqual(check(GOOD_TREE), (0, ''))

    def test_each_fault_is_named(self):
        for file, line, message in FAULTS:
            with self.subTest(line):
                status, output = check(GOOD_TREE | {file: GOOD_TREE.get(file, '') + line + '\n'})
                self.assertEqual(status, 1)
                self.assertIn(message, output)

    def test_an_empty_tree_fails(self):
        status, output = check({'build/build.ninja': ''})
        self.assertEqual(status, 1)
        self.assertIn('not the source tree', output)
        self.assertIn('builds nothing', output)


if __name__ == '__main__':
    unittest.main()
