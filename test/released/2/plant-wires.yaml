# For "psdctl plant --wires": one Uno with relay_io plays the train and the doors to a controller with terminals.
# It has the signals of ../uno.yaml, the other way round. Give the controller's settings here.
version: 1
name: The plant on an Uno
line: 5
close: simultaneous
doors: 1
supervision: strict

devices:
  plant: { type: firmata, path: /dev/ttyACM1 } # "psdctl doctor" lists your ports

signals:
  # Relays on an active-low board. Their contacts go to the controller's inputs.
  OCC: { device: plant, pin: 5, invert: true }
  TB: { device: plant, pin: 6, invert: true }
  ADC: { device: plant, pin: 7, invert: true }
  LAT: { device: plant, pin: 8, invert: true }
  DOOR_CLOSED_1: { device: plant, pin: 9, invert: true }
  GAP: { device: plant, pin: 10, invert: true }
  CLOSE_REQ: { device: plant, pin: 11, invert: true }
  RESET: { device: plant, pin: 12, invert: true }

  # A front contact of each of the controller's relays, to GND.
  ZSR: { device: plant, pin: A0, pullup: true, invert: true }
  ODR: { device: plant, pin: A1, pullup: true, invert: true }
  ODL: { device: plant, pin: A2, pullup: true, invert: true }
  DWELL_LAMP: { device: plant, pin: A3, pullup: true, invert: true }
  PSD_OPEN: { device: plant, pin: A4, pullup: true, invert: true }
  PSD_CLOSE: { device: plant, pin: A5, pullup: true, invert: true }
  PADC: { device: plant, pin: 2, pullup: true, invert: true }
  ATC: { device: plant, pin: 3, pullup: true, invert: true }
