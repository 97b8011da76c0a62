version: 1
name: On Line 6 the lamp follows the line ahead, and the count runs on
rules: [3, 10]
line: 6
close: [sequential, simultaneous]
doors: 2
steps:
  - send: train
  - until: { TB: 1 }
  - mark: berthing
  - wait: 2s
  - set: { LAT: 0 }
  - expect: { DWELL_LAMP: 0 }
    for: 2s
  - set: { LAT: 1 }
  - expect: { DLFR: 1 }
    after: dwell - lampWarning
    since: berthing
    meanwhile: { DWELL_LAMP: 1 }
  - set: { LAT: 0 }
  - expect: { DWELL_LAMP: 0, DLFR: 0 }
    for: 2s
  - set: { LAT: 1 }
  - expect: { ODR: 0 }
    after: dwell
    since: berthing
    meanwhile: { DLFR: 1 }
