version: 1
name: LOCAL_CLOSE closes a door that had given up, once it is clear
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
  - set: { LOCAL: 1 }
  - set: { LOCAL_CLOSE: 1 }
  - wait: 500ms
  - set: { LOCAL_CLOSE: 0 }
  - expect: { PSD_CLOSE: 0 }
    for: 3s
  - set: { DOOR_OBSTRUCTED_1: 0 }
  - expect: { PSD_CLOSE: 1 }
  - until: { DOOR_CLOSED: 1 }
  - set: { LOCAL: 0 }
  - expect: { ATC: 1 }
