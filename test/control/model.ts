/**
 * The door logic of docs/sequence.md and docs/hazards.md, in flags and deadlines. It was written without sight of the
 * statecharts and must stay free of them, so that a slip in either shows as a disagreement.
 */
export function createModel({ line, close, doors: doorCount, doorOrders, supervision, closeTries, timing }) {
  const strict = supervision === 'strict';
  const perDoor = doorOrders === 'per-door';
  const doors = Array.from({ length: doorCount }, (_, index) => ({ n: index + 1 }));
  const drives = (perDoor ? doors.map((door) => [door]) : [doors]).map((own) => ({ own, state: 'idle' }));
  const train = {};
  const dwell = { state: 'none' };
  const unit = { mode: 'blind' };
  const code = { state: 'released' };
  const latch = {};
  const lapsed = {};

  let now = 0;
  let wakes = [];
  const timers = {};
  const due = (deadline) => deadline <= now;
  function after(ms) {
    wakes.push(now + ms);
    return now + ms;
  }
  /** Whether `condition` has held for `ms`. An input that breaks it in the last instant comes first. */
  function lasted(name, condition, ms) {
    timers[name] = condition ? (timers[name] ?? after(ms)) : undefined;
    return due(timers[name]);
  }

  // Nothing that the inputs do while stale is seen, so `is` and `was` hold fresh values only.
  let is = {};
  let was = {};
  let [fresh, wasFresh, berthed, wasBerthed] = [false, false, false, false];
  const rose = (name) => is[name] && !was[name];
  const fell = (name) => !is[name] && was[name];
  const closed = ({ n }) => is[`DOOR_CLOSED_${n}`];
  const obstructed = ({ n }) => is[`DOOR_OBSTRUCTED_${n}`];
  const inService = ({ n }) => !is[`DOOR_ISOLATED_${n}`];
  const sealed = (some) => some.filter(inService).every(closed);
  const bypass = (name) => is[name] && !lapsed[name];
  const gapSensed = () => is.GAP && !bypass('GAP_BYPASS');
  const gap = () => gapSensed() && is.OCC;
  const unitIn = (...modes) => modes.includes(unit.mode);
  const unitOpens = () => fresh && unitIn('open', 'localOpen');
  const unitLocal = () => unitIn('localStop', 'localOpen', 'localClose');

  /** Rules 7 and 21, H3 and H9: when one train has gone and the next may come. */
  function watchTrack() {
    const empty = fresh && !is.TB && !is.OCC;
    const longEmpty = lasted('empty', empty, 2000);
    if (fresh) train.served ??= Boolean(berthed);
    if (empty && (longEmpty || !(strict && train.hadCode))) train.served = false;
    train.clear = empty && (longEmpty || train.showedAdc || !train.present);
    for (const name of ['OVERRIDE', 'GAP_BYPASS']) {
      lapsed[name] = is[name] && (lapsed[name] || (strict && train.clear && train.present));
    }
    if (train.clear) train.present = train.showedAdc = dwell.owed = false;
    if (longEmpty) train.hadCode = false;
    if (fresh && !empty) train.present = true;
  }

  function beginDwell() {
    dwell.warnsAt = after(Math.max(0, timing.dwell - timing.lampWarning));
    dwell.endsAt = after(timing.dwell);
    dwell.flipsAt = undefined;
    dwell.began = train.served = true;
    dwell.moved = dwell.adcSeen = dwell.unjudged = dwell.owed = dwell.blocked = false;
    train.hadCode = train.moving = train.showedAdc = false;
    for (const door of doors) door.seen = false;
  }

  function endDwell() {
    dwell.state = 'none';
    dwell.ended = dwell.blocked = dwell.unjudged = true;
  }

  /** Rules 2 to 10, H4, H6 and H8. */
  function runDwell() {
    dwell.began = dwell.ended = false;
    const lost = lasted('lost', dwell.state !== 'none' && !berthed, 2000);
    if (fresh && dwell.lostBlind) {
      // A door found open when the inputs return did move, so that dwell counts after all.
      if (!sealed(doors)) [train.served, dwell.unjudged, dwell.owed] = [dwell.lostBlind.served, true, false];
      dwell.lostBlind = undefined;
    }

    const waited = dwell.waits;
    dwell.waits = berthed && !train.served && is.ATC_UP;
    if (dwell.waits) {
      if (dwell.state !== 'none') endDwell();
      [dwell.owed, dwell.blocked] = [true, false];
    } else if (berthed && (!train.served || dwell.state === 'interrupted')) {
      if (!train.served) beginDwell();
      Object.assign(dwell, { state: 'running', settlesAt: after(1000), adcFell: false });
    } else if (waited) dwell.blocked = true;
    else if (dwell.state === 'running' && !berthed) dwell.state = 'interrupted';

    if (fresh && dwell.state !== 'none') {
      dwell.moved ||= !sealed(doors);
      for (const door of doors) door.seen ||= !closed(door);
    }
    if (dwell.state === 'running') {
      const steady = wasBerthed && !dwell.began;
      dwell.adcFell ||= steady && fell('ADC');
      const driverClosed = steady && rose('ADC') && (dwell.adcFell || now > dwell.settlesAt);
      const runOut = due(dwell.endsAt) && (line !== 6 || is.LAT);
      if (!is.HDO && (runOut || driverClosed)) endDwell();
      else if (!is.ADC && (dwell.adcFell || due(dwell.settlesAt))) dwell.adcSeen = dwell.moved = true;
    } else if (lost) {
      endDwell();
      if (!dwell.moved) {
        if (!fresh) dwell.lostBlind = { served: train.served };
        [train.served, dwell.unjudged, dwell.owed] = [false, false, train.present];
      }
    }
    if (!fresh) return;

    if (is.LAT || (line === 6 && train.clear)) dwell.blocked = false;
    if (rose('RESET')) latch.adc = latch.contact = false;
    if (strict && dwell.unjudged) {
      latch.adc ||= !dwell.adcSeen;
      latch.contact ||= doors.some((door) => inService(door) && !door.seen && closed(door));
    }
    dwell.unjudged = false;
  }

  /** Rules 3, 9 and 10. */
  function lightLamp() {
    const lit = fresh && (line !== 6 || is.LAT);
    const counting = dwell.state !== 'none';
    dwell.flashing = lit && (counting ? due(dwell.warnsAt) : line !== 6 && dwell.blocked);
    if (!dwell.flashing) [dwell.lamp, dwell.flipsAt] = [lit && counting, undefined];
    else if (dwell.flipsAt === undefined) [dwell.lamp, dwell.flipsAt] = [true, after(500)];
    else if (due(dwell.flipsAt)) [dwell.lamp, dwell.flipsAt] = [!dwell.lamp, after(500)];
  }

  /** Rules 12 to 15, H2 and the local panel: what the PSDs as a whole should be doing. */
  function orderPsds() {
    const inDwell = dwell.state !== 'none';
    if (!fresh) {
      if (unitIn('following', 'shut', 'blindShut')) unit.mode = 'blindShut';
      else if (!(unitIn('open') && inDwell)) unit.mode = 'blind';
    } else if (is.LOCAL) {
      if (is.LOCAL_OPEN) unit.mode = berthed ? 'localOpen' : 'localStop';
      else if (is.LOCAL_CLOSE) unit.mode = 'localClose';
      else if (!unitLocal() || (unitIn('localOpen') && !berthed)) unit.mode = 'localStop';
    } else orderAutomatically(inDwell);
    const facing = berthed && !is.ADC && (unitIn('shut') || (unitIn('waiting') && sealed(doors)));
    if (lasted('facing', facing, timing.reopenConfirm)) unit.mode = 'open';
  }

  function orderAutomatically(inDwell) {
    const follow = (requested) =>
      Object.assign(unit, { mode: 'following', requested, until: after(timing.followTimeout) });
    const stayedOpen = unitIn('open') && wasFresh && !dwell.began;
    const request = close === 'simultaneous' && rose('CLOSE_REQ') && berthed && !(inDwell && is.HDO);
    const trainClosed = !inDwell && rose('ADC');

    if (dwell.began) unit.mode = 'open';
    if (unitIn('blindShut')) unit.mode = 'shut';
    if (unitIn('blind') || unitLocal()) unit.mode = inDwell ? 'open' : 'waiting';
    if (unitIn('waiting') && (is.ADC || !berthed)) unit.mode = 'shut';
    if (unitIn('open')) {
      if (dwell.ended || (!berthed && !inDwell) || (stayedOpen && trainClosed)) follow(false);
      else if (stayedOpen && request) follow(true);
    }
    if (unitIn('following')) {
      if (dwell.ended) unit.requested = false;
      if (berthed && unit.requested && is.REOPEN_REQ && !trainClosed) unit.mode = 'open';
      else if (is.ADC || !is.OCC) unit.mode = 'shut';
      else if (berthed && due(unit.until)) unit.mode = 'open';
    }
  }

  /** H7, and the latch that follows an evacuation. */
  function watchTrackSide() {
    if (!fresh) return;
    latch.evacuated = is.EVACUATE || was.EVACUATE || (latch.evacuated && !rose('RESET'));
    for (const drive of drives) {
      const told = is.EVACUATE || (unitOpens() && berthed && !is.ATC_UP && drive.own.some(inService));
      const excused = told || drive.open || now <= drive.openUntil + 2000;
      for (const door of drive.own) {
        if (rose('RESET')) door.latched = door.keptOpen = false;
        if (strict && fell(`DOOR_CLOSED_${door.n}`) && !excused) door.latched = door.keptOpen = true;
      }
    }
  }

  /** Rule 16, H1 and H5, for the doors that share one pair of orders. */
  function runDrive(drive, index) {
    const working = drive.own.filter(inService);
    const works = working.length > 0;
    const obstacle = working.some(obstructed);
    const inGap = berthed && gap();
    const trapped = inGap && !sealed(doors);
    const shut = sealed(drive.own);
    const evacuating = fresh && is.EVACUATE;
    const closes = unitIn('following', 'shut', 'localClose') && (berthed || !latch.evacuated);
    const driveIn = (...states) => states.includes(drive.state);
    const yields = () => driveIn('backingOff', 'jammed', 'gaveUpOnGap');

    const leftOpen = lasted(`left ${index}`, yields() && works && fresh && !berthed && !is.LOCAL && !obstacle, 2000);
    if (fresh && driveIn('jammed', 'gaveUpOnGap')) {
      drive.byHand = unitIn('localClose') && closes && !evacuating && (drive.byHand || is.LOCAL_CLOSE);
      const dealtWith = driveIn('gaveUpOnGap') || (works && (drive.byHand || !drive.jammedBy.some(inService)));
      if (rose('RESET') || leftOpen || (dealtWith && !obstacle && !inGap)) drive.state = 'idle';
    }
    if (!driveIn('jammed', 'gaveUpOnGap')) {
      if (evacuating || (works && unitOpens())) drive.state = 'open';
      else if (!works || !closes) drive.state = 'idle';
      else if (driveIn('idle', 'locked') && shut && !trapped) drive.state = 'locked';
      else if (driveIn('idle', 'locked', 'open')) Object.assign(drive, { state: 'closing', failures: 0 });
      else if (driveIn('backingOff') && (due(drive.retryAt) || leftOpen)) drive.state = 'closing';
    }
    if (driveIn('closing') && (obstacle || trapped)) {
      Object.assign(drive, { jammedBy: working.filter(obstructed), byHand: false, retryAt: after(timing.retryWait) });
      drive.state = ++drive.failures < closeTries ? 'backingOff' : obstacle ? 'jammed' : 'gaveUpOnGap';
    } else if (driveIn('closing') && shut) drive.state = 'locked';

    if (berthed && (evacuating || unitOpens())) train.moving = false;
    const reopens = yields() && works && (unitOpens() || closes) && !train.moving;
    if (drive.open) drive.openUntil = now;
    drive.open = evacuating || (berthed && !is.ATC_UP && (driveIn('open') || reopens));
    if (drive.open && berthed) for (const door of drive.own) door.keptOpen = false;
    const kept = berthed ? [] : working.filter((door) => door.keptOpen);
    const pressing = !dwell.waits && (unitIn('following') || (unitIn('shut') && berthed));
    drive.close = (driveIn('closing') && kept.every(closed)) || (driveIn('locked') && pressing && !kept.length);
    drive.retrying = yields() && works;
    drive.unsettled = yields() || driveIn('open');
  }

  /** Rule 17 and H1. */
  function watchGap() {
    const caught = is.OCC && !bypass('GAP_BYPASS') && doors.some((door) => obstructed(door) && closed(door));
    const standOpen = ({ own, open }) => own.filter(inService).every((door) => open && !closed(door));
    const aired = lasted('aired', latch.gap && doors.some(inService) && drives.every(standOpen), 2000);
    if (aired || (rose('RESET') && !gapSensed())) [latch.gap, timers.aired] = [false, undefined];
    if (fresh && (caught || (gap() && sealed(doors)))) latch.gap = true;
  }

  /** Rules 6 and 19, H3 and H5: whether the code is sent, given that the platform is `proved`. */
  function sendCode(proved, padc, open) {
    if (lasted('leaving', code.leaving && is.TB && !is.ADC, timing.reopenConfirm)) code.leaving = false;
    if (fresh) noteDebts(padc, open);
    const allowed = proved && !code.owesLat && !code.owesPadc;
    const trainReady = code.state === 'vacated' || (is.ADC && is.LAT && (berthed || code.adcWasLow));
    const ready = code.state !== 'released' && allowed && trainReady;
    if (ready && code.state === 'withheld') code.adcWasLow = true;
    if (lasted('delay', ready, timing.signalRoomDelay)) {
      Object.assign(code, { state: 'released', adcWasLow: false, watchesAdc: is.TB });
    }
    const released = code.state === 'released' && allowed;
    // A train leaves the loop by dropping ADC while berthed with its code, and then TB.
    code.leaving = released && is.TB && (is.ADC ? berthed : code.leaving && (berthed || !fell('ADC')));
    const atc = released && !code.owesAdc && (is.ADC || !code.watchesAdc);
    if (atc && train.served) train.hadCode = train.moving = true;
    return atc;
  }

  /** What the code waited for while the train was berthed, which losing TB does not forgive. */
  function noteDebts(padc, open) {
    const doorsInUse = berthed && !is.ADC && (unitIn('open', 'waiting') || unitLocal()) && (open || !code.leaving);
    if (dwell.began || (dwell.waits && code.state !== 'withheld') || (doorsInUse && code.state === 'released')) {
      Object.assign(code, { state: 'withheld', adcWasLow: false });
    }
    if (train.clear) {
      if (code.state === 'withheld') [code.state, timers.delay] = ['vacated', undefined];
      code.owesAdc = code.owesLat = code.owesPadc = code.adcWasLow = false;
    }
    if (berthed) {
      code.owesAdc = code.owesLat = true;
      code.owesPadc = open && (unitIn('localOpen') || drives.some((drive) => drive.retrying));
    }
    if (is.ADC || (code.leaving && !is.TB)) code.owesAdc = false;
    if (is.LAT) code.owesLat = false;
    if (padc) code.owesPadc = false;
    if (!is.TB) code.watchesAdc = false;
    if (!is.ADC && (code.state === 'withheld' || code.owesAdc)) code.adcWasLow = true;

    const adcBelieved = is.ADC && !latch.adc && (berthed || (code.adcWasLow && train.present && (is.TB || is.OCC)));
    if (doorsInUse || (open && berthed)) train.showedAdc = false;
    else if (adcBelieved && train.served && dwell.state === 'none') train.showedAdc = true;
  }

  function outputs() {
    const odr = dwell.state === 'running' && !is.ATC_UP;
    const open = drives.some((drive) => drive.open);
    const healthy = fresh && !is.RELAY_FAULT && !is.EVACUATE;
    const zsr = healthy && dwell.state === 'none' && !dwell.blocked && !dwell.waits;
    // OVERRIDE stands in for PADC, but not for these.
    const someoneAtRisk = gap() || latch.gap || latch.evacuated || latch.contact;
    const retrying = is.OCC && train.served && !is.LOCAL && drives.some((drive) => drive.retrying);
    const barred = someoneAtRisk || open || retrying || latch.adc || dwell.owed || is.ODR_UP;
    const padc =
      healthy &&
      !(someoneAtRisk || is.PSD_ALARM || is.LOCAL) &&
      doors.every((door) => closed(door) && !obstructed(door) && !door.latched) &&
      !drives.some((drive) => drive.unsettled);
    const levels = {
      ZSR: zsr,
      ODR: odr,
      ODL: odr,
      DLFR: dwell.flashing,
      DWELL_LAMP: dwell.lamp,
      PSD_OPEN: open,
      PSD_CLOSE: !open && drives.some((drive) => drive.close),
      PADC: padc,
      ATC: sendCode(zsr && !barred && (padc || bypass('OVERRIDE')), padc, open),
    };
    for (const [index, drive] of perDoor ? drives.entries() : []) {
      levels[`DOOR_OPEN_${index + 1}`] = drive.open;
      levels[`DOOR_CLOSE_${index + 1}`] = drive.close;
    }
    return levels;
  }

  function scan(inputs) {
    [was, wasFresh, wasBerthed] = [is, fresh, berthed];
    fresh = !inputs.STALE;
    if (fresh) is = inputs;
    berthed = fresh && is.TB && is.OCC;
    watchTrack();
    runDwell();
    lightLamp();
    orderPsds();
    watchTrackSide();
    drives.forEach(runDrive);
    watchGap();
    return outputs();
  }

  let inputs = {};
  return {
    /** When `update` must next be called even if no input changes. */
    deadline: () => Math.min(...wakes),
    /** Settles one instant, and gives every output. */
    update(t, changes = {}) {
      now = t;
      inputs = { ...inputs, ...changes };
      // The second scan shows the earlier rules what the later ones decided.
      scan(inputs);
      const levels = scan(inputs);
      wakes = wakes.filter((wake) => wake > now);
      return levels;
    },
    /** Only for telling which situations a run has reached. */
    state: { train, dwell, unit, code, latch, lapsed, drives, doors },
  };
}
