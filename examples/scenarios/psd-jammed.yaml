version: 1
name: After three tries a PSD stays open, with an alarm that names it
rules: [16]
line: [5, 6]
close: [sequential, simultaneous]
closeTries: 3
steps:
  - send: train
  - until: { TB: 1, ADC: 0 }
  - wait: 4s
  - obstruct: 17
  - press: close
  - until: { PSD_CLOSE: 1 }
  - expect: { alarm: jammed, says: Door 17 }
    after: 10.1s
    meanwhile: { alarm: none, ATC: 0 }
  - expect: { PSD_OPEN: 1, PSD_CLOSE: 0, ATC: 0 }
    for: 5s
  - clear: 17
  - expect: { alarm: jammed, PSD_OPEN: 1 }
    for: 3s
  - press: reset
  - expect: { alarm: none, PSD_CLOSE: 1 }
  - expect: { ATC: 1 }
    after: 3s
