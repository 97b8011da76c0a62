// The train's side of a matched close. src/world/plant/close-order.ts simulates the same.
#pragma once

#include "frames.h"
#include "parts.h"

// Pulses one pin to close the train's doors, and another to reopen them.
class CloseOrder {
 public:
  CloseOrder(uint8_t closePin, uint8_t reopenPin) : closePin(closePin), reopenPin(reopenPin) {}

  void begin() {
    pinMode(closePin, OUTPUT);
    pinMode(reopenPin, OUTPUT);
  }

  // The driver's press is only a request.
  void ask() {
    overrules.start(0);
    if (asked) return;
    asked = true;
    patience.start(MOST_WAIT_MS);
  }

  // After the driver's reopen, an order that was already on its way is not obeyed.
  void overrule() {
    overrules.start(OVERRULES_FOR_MS);
    reopen();
  }

  // Call often, with what a platform that can be believed last said.
  void follow(bool isBelieved, uint8_t told) {
    const uint8_t doors = isBelieved ? told : static_cast<uint8_t>(DOORS_MOVING);
    if (doors == CLOSE_NOW && last != CLOSE_NOW && !overrules.isRunning()) close();
    // PSDs that reopen any longer after the order has ended may be beside a train that is leaving.
    if (doors == CLOSE_NOW) follows.start(FOLLOWS_FOR_MS);
    if (doors == DOORS_CLOSED) follows.start(0);
    if (doors == DOORS_OPEN && follows.isRunning()) reopen();
    // PSDs that are much the slower set off first, and the order comes later.
    const bool orderIsComing = doors == DOORS_CLOSING && patience.isRunning();
    if (asked && patience.elapsed() >= ORDER_WITHIN_MS && !orderIsComing) close();
    last = doors;
    digitalWrite(closePin, closePulse.isRunning());
    digitalWrite(reopenPin, reopenPulse.isRunning());
  }

 private:
  void reopen() {
    asked = false;
    follows.start(0);
    closePulse.start(0);
    reopenPulse.start(PULSE_MS);
  }

  void close() {
    asked = false;
    reopenPulse.start(0);
    closePulse.start(PULSE_MS);
  }

  static const unsigned long ORDER_WITHIN_MS = 2000;
  static const unsigned long MOST_WAIT_MS = 10000;
  static const unsigned long PULSE_MS = 500;
  static const unsigned long FOLLOWS_FOR_MS = 1000;
  static const unsigned long OVERRULES_FOR_MS = 1500;
  const uint8_t closePin;
  const uint8_t reopenPin;
  uint8_t last = DOORS_MOVING;
  bool asked = false;
  Countdown follows;
  Countdown overrules;
  Countdown patience;
  Countdown closePulse;
  Countdown reopenPulse;
};
