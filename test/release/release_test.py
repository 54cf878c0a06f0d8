#!/usr/bin/env python3
# SPDX-License-Identifier: LGPL-2.1-or-later
#
# Copyright (C) 2026, The acamera authors
#
# What was released must keep working: its files, flags, variables, JSON keys and plug-in header

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
FILES = HERE / 'files'
SOURCE = Path(os.environ.get('ACAMERA_RELEASE_SOURCE', HERE.parent.parent))
BUILD = Path(os.environ.get('ACAMERA_BUILD_DIR', SOURCE / 'build'))

BENCHMARKS = os.environ.get('ACAMERA_TEST_BENCHMARKS', '').split()

PROGRAMS = ['acamera-bench', 'acamera-ctl', 'acamera-frame', 'acamera-sim', 'acamera-still', 'acamera-tune']
SCRIPTS = ['utils/acamera-run.in', 'utils/check', 'utils/install', 'utils/kernel/run', 'utils/package', 'utils/run']
SIMULATOR = ['acamera-sim', '--sensor', 'ideal', '--clock', 'fast']
SMALL_STREAM = ['-c1', '-s', 'width=640,height=480']


def run(*words, **variables):
    """Runs a program that must succeed, with some more environment variables."""
    result = subprocess.run(words, env={**os.environ, **variables}, stdin=subprocess.DEVNULL, capture_output=True,
                            text=True, errors='replace', check=False)
    if result.returncode:
        raise AssertionError(f'{words} ended with {result.returncode}:\n{result.stdout}{result.stderr}')
    return result


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def simulate(scene, *command, options=(), **variables):
    """Returns the command's result, and what the simulator says acted on each frame."""
    with tempfile.NamedTemporaryFile('r') as truth:
        result = run(*SIMULATOR, '--scene', scene, '--truth', truth.name, *options, '--', *command, **variables)
        return result, json_lines(truth.read())


def words_of_help(command):
    """Each flag, choice and subcommand in a program's help, as 'COMMAND... WORD'."""
    text = run(*command, '--help').stdout
    name = ' '.join(command)

    for line in text.splitlines():
        flags = re.match(r' {2,6}(-[-\w,]+|[A-Z]+)(?= |$)', line)
        for flag in flags[1].split(',') if flags else []:
            if flag.startswith('-'):
                yield f'{name} {flag}'
            for choices in re.findall(r'(?<=\{)[-\w.,]+(?=\})|[-\w.]+(?:\|[-\w.]+)+', line):
                yield from (f'{name} {flag}={choice}' for choice in re.split('[,|]', choices))

    # `acamera-ctl set` takes all that follows it as keys and values.
    for subcommand in re.findall(r'^  (\w[-\w]*) ', text.partition('Subcommands:')[2].split('\n\n')[0], re.M):
        yield f'{name} {subcommand}'
        if subcommand != 'set':
            yield from words_of_help([*command, subcommand])


def flags():
    for program in PROGRAMS:
        yield from words_of_help([program])

    # The scripts install packages or build, so they are read and not run.
    for script in SCRIPTS:
        for cases in re.findall(r'^\s*(-[-\w |]+)\)', (SOURCE / script).read_text(), re.M):
            yield from (f'{script} {flag.strip()}' for flag in cases.split('|'))


def keys_of(value, path):
    """The path and the type of each member. A null stands for a value of any type that is absent."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield from keys_of(member, f'{path}.{key}')
    elif isinstance(value, list):
        for item in value:
            yield from keys_of(item, f'{path}[]')
    elif value is not None:
        yield f'{path} {({bool: "boolean", str: "string"}).get(type(value), "number")}'

    if not path.endswith('[]'):
        yield path


def json_keys():
    outputs = {}

    for subject in ('status', 'stats'):
        printed = subprocess.run(['acamera-ctl', 'replay', FILES / 'format-1.rec', '--print', subject],
                                 capture_output=True, text=True, check=False)
        outputs[f'acamera-ctl:{subject}'] = json_lines(printed.stdout)

    with tempfile.TemporaryDirectory() as folder:
        still, truth = simulate(FILES / 'shipped-scene.yaml', 'acamera-still', '--json', '--dng', '--size', '640x480',
                                '-c', '1,2', '-o', f'{folder}/still.jpg', options=['--sensor', 'ideal'])
    outputs['acamera-still'] = json_lines(still.stdout)
    outputs['acamera-sim:truth'] = truth

    for name, lines in outputs.items():
        for line in lines:
            yield from keys_of(line, name)


def file_keys():
    """Each key that a tuning file or a sensor file may have."""
    def walk(schema, path):
        for key, member in schema.get('properties', {}).items():
            yield f'{path}.{key}'
            yield from walk(member, f'{path}.{key}')
        if isinstance(schema.get('items'), dict):
            yield from walk(schema['items'], f'{path}[]')

    yield from walk(json.loads(run('acamera-tune', 'schema').stdout), 'tuning')
    yield from walk(json.loads(run('acamera-tune', 'schema', '--sensor').stdout), 'sensor')


def released(name):
    lines = (HERE / 'lists' / f'{name}.txt').read_text().splitlines()
    assert lines, f'{name}.txt is empty'
    return set(lines)


class Interfaces(unittest.TestCase):
    maxDiff = None

    def assert_kept(self, then, now):
        self.assertEqual(sorted(then - set(now)), [], 'these were released, and are gone')

    def test_flags(self):
        self.assert_kept(released('flags'), flags())

    def test_json_keys(self):
        self.assert_kept(released('json-keys'), json_keys())

    def test_keys_of_tuning_and_sensor_files(self):
        self.assert_kept(released('file-keys'), file_keys())

    @unittest.skipUnless(BENCHMARKS, 'benchmarks take minutes, so ACAMERA_TEST_BENCHMARKS must name them')
    def test_json_keys_of_benchmarks(self):
        keys = [line.split() for line in released('benchmark-keys')]

        for name in sorted({name for name, _ in keys}) if BENCHMARKS == ['all'] else BENCHMARKS:
            with self.subTest(name):
                then = {key for its_name, key in keys if its_name == name}
                self.assertIn('ours', then)
                self.assert_kept(then, json.loads(run('acamera-bench', name, '--frames', '1000', '--json').stdout))

    def test_each_variable_is_still_named_by_what_read_it(self):
        for line in released('variables'):
            variable, place = line.split()
            root, pattern = (BUILD, place[6:]) if place.startswith('build/') else (SOURCE, place)
            with self.subTest(variable):
                self.assertTrue(any(re.search(variable.encode() + rb'\b', file.read_bytes())
                                    for file in root.glob(pattern) if file.is_file()), f'not in {place}')


class Files(unittest.TestCase):
    def test_tuning_and_sensor_files_pass_the_check(self):
        for kind in ('tuning', 'sensor'):
            for name in (f'{kind}.yaml', f'shipped-{kind}.yaml'):
                self.assertIn(f'a valid {kind} file', run('acamera-tune', 'check', FILES / name).stdout)

    def test_a_camera_has_each_value_of_the_tuning_and_sees_the_scene(self):
        # Until the camera is acquired, acamera-ctl finds none.
        command = f'''cam {" ".join(SMALL_STREAM)} -C24 | while read -r line; do
                          case $line in *"seq: 000003"*) acamera-ctl get ;; esac
                      done'''

        with tempfile.TemporaryDirectory() as folder:
            Path(folder, 'ideal.yaml').write_bytes((FILES / 'sensor.yaml').read_bytes())
            result, truth = simulate(FILES / 'scene.yaml', 'sh', '-c', command, ACAMERA_CTL=f'{folder}/sockets',
                                     ACAMERA_SENSOR_PATH=folder,
                                     LIBCAMERA_ACAMERA_TUNING_FILE=str(FILES / 'tuning.yaml'))

        values = set((FILES / 'tuning-values.txt').read_text().splitlines())
        self.assertEqual(len(values), 80)
        self.assertEqual(sorted(values - set(result.stdout.splitlines())), [])

        light = [(round(frame['lux']), round(frame['kelvin'], -2)) for frame in truth]
        self.assertEqual([light[0], light[8], light[12], light[21]],
                         [(400, 4000), (283, 3400), (200, 3000), (200, 6500)])
        self.assertEqual([frame['frame'] for frame in truth if frame['dropped']], [20])
        self.assertIn('signal 9', result.stderr)

    def test_a_recording_of_each_format_replays_with_no_difference(self):
        newest = int(re.search(r'kRecordingFormat = (\d+)', (SOURCE / 'src/ipc/recording.h').read_text())[1])

        for number in range(1, newest + 1):
            with self.subTest(format=number):
                file = FILES / f'format-{number}.rec'
                self.assertTrue(file.read_bytes().startswith(b'acamera recording %d\n' % number))
                self.assertRegex(run('acamera-ctl', 'replay', file).stderr,
                                 r'settings of [23]\d frames and the metadata of [12]\d are identical to what '
                                 r'acamera [\d.]+ on libcamera v0\.7\.2')


class Plugins(unittest.TestCase):
    def test_the_header_has_the_released_layout(self):
        then = run(BUILD / 'test/release/plugin-layout-released').stdout
        self.assertIn('acamera_plugin.deinit at', then)
        self.assertEqual(run(BUILD / 'test/release/plugin-layout').stdout, then)

    def test_a_plugin_built_against_the_released_header_steers_the_camera(self):
        plugins = {name: {'library': 'released_plugin.so', 'options': name} for name in ('ae', 'awb', 'af')}

        with tempfile.NamedTemporaryFile('w', suffix='.json') as tuning:
            json.dump({'version': 1, 'extends': 'ideal.yaml', 'algorithms': [{'Plugins': plugins}]}, tuning)
            tuning.flush()
            result, truth = simulate(FILES / 'shipped-scene.yaml', 'cam', *SMALL_STREAM, '-C12',
                                     LIBCAMERA_ACAMERA_TUNING_FILE=tuning.name,
                                     ACAMERA_PLUGIN_PATH=str(BUILD / 'test/release'))

        frame = truth[11]
        self.assertAlmostEqual(frame['exposure_us'] * frame['analogue_gain'] * frame['digital_gain'], 8000, delta=100)
        self.assertAlmostEqual(frame['colour_gains'][0], 1.5, delta=0.01)
        self.assertAlmostEqual(frame['colour_gains'][1], 1.25, delta=0.01)
        self.assertAlmostEqual(frame['lens_dioptres'], 3, delta=0.03)
        self.assertIn('released plug-in: ideal with awb', result.stderr)
        self.assertEqual(result.stderr.count('released plug-in: done'), 3)


if __name__ == '__main__':
    if sys.argv[1:2] == ['--list']:
        lister = {'flags': flags, 'json-keys': json_keys, 'file-keys': file_keys}
        print('\n'.join(sorted(set(lister[sys.argv[2]]()))))
    else:
        unittest.main()
