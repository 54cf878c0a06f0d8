# SPDX-License-Identifier: CC0-1.0

# Run by ./run, on the real driver and on the simulator.
executable('v4l2-transcript',
           files(
               'buffers.cpp',
               'controls.cpp',
               'device.cpp',
               'formats.cpp',
               'graph.cpp',
               'main.cpp',
               'memory.cpp',
               'pads.cpp',
               'parameters.cpp',
               'pipeline.cpp',
               'queue.cpp',
               'stream.cpp',
               'streams.cpp',
               'topology.cpp',
               'transcript.cpp',
               'validation.cpp',
           ),
           dependencies : [c55_dep, std_pch],
           build_by_default : false)
