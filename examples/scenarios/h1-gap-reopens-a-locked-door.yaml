version: 1
name: With per-door orders, GAP reopens even a door that has locked
rules: [16]
hazards: [H1]
line: [5, 6]
close: [sequential, simultaneous]
doors: 2
doorOrders: per-door
closeTries: 3
plant:
  psd: { spread: 2s }
steps:
  - send: train
  - until: { TB: 1, ADC: 0 }
  - wait: 4s
  - press: close
  - until: { DOOR_CLOSED_1: 1, DOOR_CLOSED_2: 0 }
  - set: { GAP: 1 }
  - expect: { DOOR_OPEN_1..2: 1 }
  - wait: 500ms
  - set: { GAP: 0 }
  - expect: { DOOR_CLOSE_1..2: 1 }
    after: 1.5s
  - expect: { ATC: 1 }
    within: 5s
