version: 1
name: Isolating a jammed door closes the others, and OVERRIDE then sends the train
rules: [16]
hazards: [H5]
line: [5, 6]
close: [sequential, simultaneous]
doors: 2
closeTries: 3
steps:
  - send: train
  - until: { TB: 1, ADC: 0 }
  - wait: 4s
  - set: { DOOR_OBSTRUCTED_1: 1 }
  - press: close
  - until: { ADC: 1 }
  # Long enough for all three tries.
  - wait: 15s
  - set: { DOOR_ISOLATED_1: 1 }
  - expect: { PSD_CLOSE: 1 }
  - expect: { DOOR_CLOSED_2: 1, DOOR_CLOSED_1: 0, ATC: 0 }
    within: 3s
  - override: on
  - expect: { ATC: 1 }
  - until: { TB: 0 }
