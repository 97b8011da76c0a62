version: 1
name: The lamp flashes at 1 Hz for the last ten seconds
rules: [2, 3, 4]
quick: true
line: [5, 6, 7, 8]
close: [sequential, simultaneous]
doors: 2
steps:
  - send: train
  - until: { TB: 1 }
    meanwhile: { DWELL_LAMP: 0, DLFR: 0 }
  - mark: berthing
  - expect: { DLFR: 1 }
    after: dwell - lampWarning
    meanwhile: { DWELL_LAMP: 1 }
  - expect: { DWELL_LAMP: 0 }
    within: 500ms
  - expect: { DWELL_LAMP: 1 }
    after: 500ms
  - expect: { DWELL_LAMP: 0 }
    after: 500ms
  - expect: { DWELL_LAMP: 1 }
    after: 500ms
  - expect: { DLFR: 0 }
    after: dwell
    since: berthing
  - expect: { DWELL_LAMP: 0, DLFR: 0 }
    for: 3s
