# The study's own proposal on an Uno and the door link: the platform closes both sets of doors, so that they lock together.
#
# Make the radio's key beside this file first: openssl rand -hex 16 > link.key
# Record a few stops, and "psdctl latency --trace" gives the strokes to put under "timing".
version: 1
name: Matched close
line: 5
close: matched
doors: 1
supervision: strict
timing: { psdStroke: 2s, trainStroke: 4.5s }

# The doors that --emulate simulates.
plant:
  psd: { stroke: 2s }
  train: { stroke: 4.5s }

devices:
  uno: { type: firmata, path: /dev/ttyACM0 } # "psdctl doctor" lists your ports
  radio: { type: door-link, path: /dev/ttyACM1, platform: 1, train: "5001", keyFile: link.key }

signals:
  CLOSE_REQ: { device: radio }
  REOPEN_REQ: { device: radio }
  TRAIN_CLOSE: { device: radio }

  # Every contact goes to GND. OCC and GAP are made while all is clear, so that a broken wire reads as danger.
  OCC: { device: uno, pin: A0, pullup: true, debounce: 10ms }
  TB: { device: uno, pin: A1, pullup: true, invert: true, debounce: 10ms }
  ADC: { device: uno, pin: A2, pullup: true, invert: true, debounce: 10ms }
  LAT: { device: uno, pin: A3, pullup: true, invert: true, debounce: 10ms }
  DOOR_CLOSED_1: { device: uno, pin: A4, pullup: true, invert: true, debounce: 10ms }
  GAP: { device: uno, pin: A5, pullup: true, debounce: 10ms }
  RESET: { device: uno, pin: 3, pullup: true, invert: true, debounce: 10ms }

  # Most relay boards are active-low. For an active-high one, remove "invert" from these.
  ZSR: { device: uno, pin: 5, invert: true }
  ODR: { device: uno, pin: 6, invert: true }
  ODL: { device: uno, pin: 7, invert: true }
  DWELL_LAMP: { device: uno, pin: 8, invert: true }
  PSD_OPEN: { device: uno, pin: 9, invert: true }
  PSD_CLOSE: { device: uno, pin: 10, invert: true }
  PADC: { device: uno, pin: 11, invert: true }
  ATC:
    device: uno
    pin: 12
    invert: true
    feedback: { device: uno, pin: 4, pullup: true, invert: true }
