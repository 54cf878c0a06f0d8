# SPDX-License-Identifier: CC0-1.0
#
# For a sensor with no file of its own. Nothing here is measured: the locus is
# the built-in one, loosely held, and the matrix is milder than most sensors need.
%YAML 1.1
---
version: 1
algorithms:
  - Ccm:
      lights:
        - kelvin: 5000
          matrix: [1.40, -0.35, -0.05, -0.20, 1.40, -0.20, -0.02, -0.48, 1.50]
...
