version: 1
name: The third try is still made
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
    times: 2
  - press: close
  - until: { PSD_CLOSE: 1 }
  - expect: { PSD_OPEN: 1 }
    after: 2.1s
  - expect: { PSD_CLOSE: 1 }
    after: 2s
  - expect: { PSD_OPEN: 1 }
    after: 2s
  - expect: { PSD_CLOSE: 1 }
    after: 2s
  - expect: { ATC: 1 }
    after: 2.9s
