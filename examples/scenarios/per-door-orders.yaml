version: 1
name: With orders of their own, only the obstructed door reopens
rules: [16]
line: [5, 6]
close: [sequential, simultaneous]
doors: 4
doorOrders: per-door
closeTries: 3
steps:
  - send: train
  - until: { TB: 1, ADC: 0 }
  - wait: 4s
  - expect: { DOOR_OPEN_1..4: 1, DOOR_CLOSE_1..4: 0 }
  - obstruct: 3
    times: 1
  - press: close
  - until: { DOOR_OBSTRUCTED_3: 1 }
  - expect: { DOOR_OPEN_3: 1, DOOR_CLOSE_3: 0, DOOR_CLOSE_1..2: 1, DOOR_CLOSE_4: 1 }
  - expect: { DOOR_CLOSE_3: 1 }
    after: 2s
    meanwhile: { DOOR_OPEN_1..2: 0, DOOR_OPEN_4: 0, PADC: 0 }
  - expect: { DOOR_CLOSED_1..2: 1, DOOR_CLOSED_4: 1 }
  - expect: { ATC: 1 }
    after: 2.9s
