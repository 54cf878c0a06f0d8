#!/usr/bin/env python3
# SPDX-License-Identifier: LGPL-2.1-or-later
# Copyright (C) 2026, The acamera authors
"""Check that the arrows between the source tree's folders run one way.

Usage: arrows.py SOURCE_DIR [BUILD_DIR]

It reads the #include lines of all that is shipped and, given a build, what each
shipped target is made from. It prints each fault, and fails if there is one.
"""

import graphlib
import os
import re
import sys
from collections import defaultdict
from pathlib import Path

SHIPPED = ('src', 'utils', 'sensor_helpers', 'include', 'examples')

# Where the compiler looks for a header, after the including file's own folder.
INCLUDE_PATH = ('src', 'utils', 'utils/sim', 'sensor_helpers', 'include', 'test')

# The system's headers that only some layers may use.
LIBRARIES = {
    'libcamera': re.compile(r'(libcamera|libipa)/'),
    'kernel': re.compile(r'(linux|asm|asm-generic)/'),
    'highway': re.compile(r'hwy/'),
}

FOUNDATION = {'src/base', 'src/config'}

# What each layer may use besides itself. A file is in the layer that is the longest prefix of its path.
MAY_USE = {
    'include': set(),
    'examples': FOUNDATION | {'include', 'src/ipa/core'},
    'src/base': {'highway'},
    'src/config': {'src/base'},
    'src/c55': {'src/base', 'kernel'},
    'src/softisp': {'src/base', 'src/c55', 'highway'},
    'src/photo': FOUNDATION | {'src/softisp', 'highway'},
    'src/imageio': {'src/base', 'src/softisp'},
    'src/ipc': FOUNDATION | {'src/c55', 'libcamera', 'kernel'},
    'src/loader': FOUNDATION | {'libcamera'},
    'src/pipeline': FOUNDATION | {'src/pipeline/ipa_host', 'src/loader', 'src/c55', 'src/ipc', 'src/softisp',
                                  'libcamera', 'kernel'},
    'src/pipeline/ipa_host': FOUNDATION | {'src/c55', 'src/ipc', 'libcamera', 'kernel'},
    'src/ipa/core': FOUNDATION | {'sensor_helpers'},
    'src/ipa/c55': FOUNDATION | {'src/ipa/core', 'src/c55', 'sensor_helpers'},
    'src/ipa': FOUNDATION | {'src/ipa/core', 'src/ipa/c55', 'src/c55', 'src/ipc', 'sensor_helpers', 'include',
                             'libcamera', 'kernel'},
    # The core uses the description of a sensor, so only the code that looks one up may know libcamera.
    'sensor_helpers': FOUNDATION,
    'sensor_helpers/sensor_helper.cpp': FOUNDATION | {'sensor_helpers', 'libcamera'},
}
MAY_USE['utils'] = set(MAY_USE) | set(LIBRARIES)

INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(["<])([^">\n]+)[">]', re.MULTILINE)


def layer_of(path):
    """The longest prefix of a path that is a layer, or else its first two parts."""
    parts = path.split('/')
    prefixes = ('/'.join(parts[:length]) for length in range(len(parts), 0, -1))

    return next((prefix for prefix in prefixes if prefix in MAY_USE),
                'test' if parts[0] == 'test' else '/'.join(parts[:2]))


def includes(top):
    """Yields (file, line, name as written, the tree's file or None) for each #include of shipped code."""
    for file in sorted(path for root in SHIPPED for path in (top / root).rglob('*')):
        if file.suffix not in ('.h', '.c', '.cpp'):
            continue

        text = file.read_text(errors='replace')
        for match in INCLUDE.finditer(text):
            bracket, name = match.groups()
            folders = ([file.parent] if bracket == '"' else []) + [top / folder for folder in INCLUDE_PATH]
            found = next((folder / name for folder in folders if (folder / name).is_file()), None)

            yield (file.relative_to(top).as_posix(), text.count('\n', 0, match.start()) + 1, name,
                   found and os.path.relpath(found, top))


def include_faults(top):
    """Includes that their layer may not have, and cycles between folders."""
    faults = []
    arrows = defaultdict(dict)

    for file, line, name, header in includes(top):
        layer = layer_of(file)
        if header:
            used = layer_of(header)
            source, target = os.path.dirname(file), os.path.dirname(header)
            if source != target:
                arrows[source].setdefault(target, f'{file}:{line}')
        else:
            used = next((library for library, pattern in LIBRARIES.items() if pattern.match(name)), layer)

        if layer not in MAY_USE:
            faults.append(f'{file}:{line}: {layer} is not in the table of layers')
        elif used != layer and used not in MAY_USE[layer]:
            faults.append(f'{file}:{line}: {layer} may not use {used} ({name})')

    if not arrows:
        faults.append(f'{top}: no folder includes another, so this is not the source tree')

    while cycle := find_cycle(arrows):
        steps = list(zip(cycle, cycle[1:]))
        faults.append('a cycle: ' + ', '.join(f'{arrows[a][b]} includes {b}' for a, b in steps))
        del arrows[cycle[0]][cycle[1]]

    return faults


def find_cycle(arrows):
    try:
        graphlib.TopologicalSorter(arrows).prepare()
    except graphlib.CycleError as error:
        return error.args[1][::-1]

    return None


def link_faults(top, build):
    """Shipped targets that are made from, or linked with, something under test/."""
    tests = ('test/', os.path.relpath(top / 'test', build) + '/')
    shipped = tuple(root + '/' for root in SHIPPED)

    text = (build / 'build.ninja').read_text()
    statements = [(target, inputs) for target, inputs in re.findall(r'^build (\S+?): (.*)$', text, re.MULTILINE)
                  if target.startswith(shipped)]
    if not statements:
        return [f'{build}: it builds nothing that is shipped']

    return [f'{target} is made from {part}' for target, inputs in statements for part in inputs.split()
            if part.startswith(tests)]


def main(source, build=None):
    top = Path(source).resolve()
    faults = include_faults(top) + (link_faults(top, Path(build).resolve()) if build else [])

    for fault in faults:
        print(fault)

    return 1 if faults else 0


if __name__ == '__main__':
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) in (2, 3) else __doc__)
