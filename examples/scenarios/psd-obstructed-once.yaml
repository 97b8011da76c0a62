version: 1
name: An obstructed PSD reopens, waits two seconds and tries again
rules: [16]
line: [5, 6]
close: [sequential, simultaneous]
doors: 2
closeTries: 3
steps:
  - send: train
  - until: { TB: 1, ADC: 0 }
  - wait: 4s
  - obstruct: 1
    times: 1
  - press: close
  - until: { DOOR_OBSTRUCTED_1: 1 }
  - expect: { PSD_CLOSE: 0 }
  - expect: { PSD_CLOSE: 1 }
    after: 2s
    meanwhile: { PSD_OPEN: 1, ATC: 0 }
  - expect: { ATC: 1 }
    after: 2.9s
