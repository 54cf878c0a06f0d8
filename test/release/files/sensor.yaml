# The helper of ideal, as acamera-tune probe-sensor has corrected it.
%YAML 1.1
---
version: 1
gain:
  law: linear
black_level: 4096
delays: {}
test_patterns:
  solid_colour: 2
  colour_bars: 1
  fading_bars: 3
  pn9: 4
...
