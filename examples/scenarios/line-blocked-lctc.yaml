version: 1
name: With the line blocked, the dwell ends and the flashing lamp holds the train
rules: [9]
line: [5, 7, 8]
close: [sequential, simultaneous]
doors: 2
steps:
  - set: { LAT: 0 }
  - send: train
  - until: { TB: 1 }
  - expect: { DLFR: 1 }
    after: dwell - lampWarning
    meanwhile: { DWELL_LAMP: 1 }
  - expect: { ODR: 0 }
    after: 10s
  - expect: { PSD_CLOSE: 1 }
  - expect: { ZSR: 0, ATC: 0, DLFR: 1 }
    for: 6.2s
  - expect: { ADC: 1, PADC: 1 }
  - expect: { DWELL_LAMP: 1 }
    within: 500ms
  - expect: { DWELL_LAMP: 0 }
    within: 500ms
  - expect: { DWELL_LAMP: 1 }
    after: 500ms
  - set: { LAT: 1 }
  - expect: { ZSR: 1, ATC: 1, DLFR: 0, DWELL_LAMP: 0 }
    for: 1s
