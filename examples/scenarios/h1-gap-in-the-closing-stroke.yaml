version: 1
name: Someone in the gap reopens closing PSDs, which close by themselves afterwards
rules: [16]
hazards: [H1]
line: [5, 6]
close: [sequential, simultaneous]
doors: 2
closeTries: 3
steps:
  - send: train
  - until: { TB: 1, ADC: 0 }
  - wait: 4s
  - press: close
  - until: { PSD_CLOSE: 1 }
  - wait: 500ms
  - set: { GAP: 1 }
  - expect: { PSD_OPEN: 1, PSD_CLOSE: 0 }
    for: 3.9s
  - wait: 100ms
  - expect: { PSD_OPEN: 1, ATC: 0 }
    for: 5s
  - set: { GAP: 0 }
  - expect: { PSD_CLOSE: 1 }
  - expect: { ATC: 1 }
    after: 3s
