version: 1
name: A reset button that is stuck down gives no fourth try
rules: [16]
quick: true
line: [5, 6]
close: [sequential, simultaneous]
doors: 2
closeTries: 3
steps:
  - set: { RESET: 1 }
  - send: train
  - until: { TB: 1, ADC: 0 }
  - wait: 4s
  - obstruct: 1
    times: 3
  - press: close
  - until: { PSD_CLOSE: 1 }
  - wait: 10.1s
  - expect: { PSD_OPEN: 1, ATC: 0 }
    for: 6s
  - set: { RESET: 0 }
  - wait: 1s
  - set: { RESET: 1 }
  - expect: { ATC: 1 }
    after: 3s
