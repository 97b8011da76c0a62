version: 1
name: As published, the dwell runs its count under the lamp
rules: [2, 3, 4, 11]
published: true
line: [5, 6]
close: [sequential, simultaneous]
doors: 2
steps:
  - expect: { ZSR: 1, ODR: 0, DWELL_LAMP: 0 }
  - send: train
  - until: { TB: 1 }
  - mark: berthing
  - expect: { ZSR: 0, ATC: 0, ODR: 1, ODL: 1, PSD_OPEN: 1, DWELL_LAMP: 1 }
  - expect: { DLFR: 1 }
    after: dwell - lampWarning
    since: berthing
  - order: [{ DWELL_LAMP: 0 }, { DWELL_LAMP: 1 }]
    within: 5s
  - expect: { ODR: 0 }
    after: dwell
    since: berthing
    meanwhile: { ZSR: 0, ATC: 0 }
  - expect: { ZSR: 1, ODL: 0, DLFR: 0 }
  - expect: { PADC: 1, ATC: 1 }
    within: 10s
