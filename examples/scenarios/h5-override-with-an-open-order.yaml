version: 1
name: An open order withholds the code, and losing TB does not release it
rules: [16]
hazards: [H5]
line: [5, 6]
close: [sequential, simultaneous]
doors: 2
closeTries: 3
plant:
  driver: { leavesAfter: never }
steps:
  - send: train
  - until: { TB: 1, ADC: 0 }
  - wait: 4s
  - set: { DOOR_OBSTRUCTED_1: 1 }
  - press: close
  - until: { ADC: 1 }
  # Long enough for all three tries.
  - wait: 15s
  - override: on
  - expect: { PSD_OPEN: 1, ATC: 0 }
    for: 2s
  - set: { DOOR_OBSTRUCTED_1: 0 }
  - set: { TB: 0 }
  - expect: { ATC: 0 }
  - expect: { PSD_CLOSE: 1 }
    after: 2s
    meanwhile: { ATC: 0 }
  - expect: { ATC: 1 }
    after: 3s
