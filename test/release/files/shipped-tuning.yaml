# SPDX-License-Identifier: CC0-1.0
#
# The simulator's ideal sensor, measured from its simulated shots. Its primaries
# are sRGB's and it has neither shading nor noise, so little needs correcting.
%YAML 1.1
---
version: 1
algorithms:
  - Lux:
      grey_lux_seconds: [2300, 5.43, 2856, 4.81, 4000, 4.32, 6500, 4.00, 12000, 3.96]
  - Agc:
      initial_exposure_us: 10000
  - Awb:
      locus:
        - {kelvin: 2300, red: 2.9812, blue: 0.1197}
        - {kelvin: 2600, red: 2.4889, blue: 0.2069}
        - {kelvin: 2856, red: 2.1982, blue: 0.2793}
        - {kelvin: 3200, red: 1.9158, blue: 0.3733}
        - {kelvin: 4000, red: 1.5189, blue: 0.5749}
        - {kelvin: 4500, red: 1.3410, blue: 0.6620}
        - {kelvin: 5000, red: 1.2015, blue: 0.7386}
        - {kelvin: 6500, red: 1.0004, blue: 0.9996}
        - {kelvin: 9000, red: 0.8524, blue: 1.3025}
        - {kelvin: 12000, red: 0.7726, blue: 1.5270}
      extra_lights:    # F2 and F11
        - {red: 1.4336, blue: 0.6017}
        - {red: 1.5264, blue: 0.5793}
  - Af:
      map: [0, 100, 10, 900]
      resonance_hz: 40
      damping: 0.6
  - Ccm:
      saturation: 1
  - Noise: {full_scale_electrons: 1000000000, read_electrons: 0, converter_noise: 0}
  - Sinter: {strength: 0}
  - Temper: {frames: 1}
  - Cnr: {strength: 0}
...
