import { describe, expect, test } from 'vitest';
import { drive } from '../support/drive.js';

/** Berths at 2 s with a 20 s dwell. Both sets of doors unlock at 3 s. */
const arrival = { 1: '+OCC', 2: '+TB +ADC', 3: '-ADC -DOOR_CLOSED_1' };
/** The driver closes: ADC at 10 s, the PSDs at 13 s. */
const closedByHand = { ...arrival, 10: '+ADC', 13: '+DOOR_CLOSED_1' };

describe.each([5, 6, 7, 8])('Line %i', (line) => {
  const run = (script, settings = {}) => drive({ line, ...settings }, script);
  const simultaneous = (script) => run(script, { close: 'simultaneous' });

  test('rule 1: at rest ZSR is up, and the code follows PADC or OVERRIDE', () => {
    const stop = run({ 1: '+PSD_ALARM', 2: '+OVERRIDE', 3: '-OVERRIDE', 4: '-PSD_ALARM', 5: '-LAT' });
    expect(stop.onAt(0)).toEqual(['ATC', 'PADC', 'ZSR']);
    expect(stop.changes('ATC')).toBe('-1 +2 -3 +4');
    expect(stop.changes('ZSR')).toBe('');
  });

  test('rule 2: the dwell starts on TB with OCC, and on neither alone', () => {
    expect(run(arrival).onAt(2)).toEqual(['DWELL_LAMP', 'ODL', 'ODR', 'PSD_OPEN']);
    expect(run({ 1: '+TB +ADC', 2: '-TB', 3: '+OCC' }).changes('ODR')).toBe('');
  });

  test('rule 3: the lamp flashes at 1 Hz for the last ten seconds', () => {
    const stop = run(arrival);
    expect(stop.changes('DLFR')).toBe('+12 -22');
    expect(stop.changes('DWELL_LAMP')).toMatch(/^\+2 -12.5 \+13 -13.5 \+14 .* \+21 -21.5$/);
  });

  test('rule 3: a dwell under ten seconds lights the lamp, and flashes it from the start', () => {
    const stop = run(arrival, { timing: { dwell: '2s' } });
    expect(stop.changes('DLFR')).toBe('+2 -4');
    expect(stop.changes('DWELL_LAMP')).toBe('+2 -2.5 +3 -3.5');
  });

  test.each([
    ['4s', '+18 -22'],
    ['30s', '+2 -22'],
    ['0s', ''],
  ])('rule 3: a lampWarning of %s moves the flashing, and not the end of the dwell', (lampWarning, flashes) => {
    const stop = run(arrival, { timing: { lampWarning } });
    expect([stop.changes('DLFR'), stop.changes('ODR')]).toEqual([flashes, '+2 -22']);
  });

  test('rule 4: the end of the count drops the door code and closes the PSDs', () => {
    const stop = run({ ...arrival, 25: '+ADC +DOOR_CLOSED_1' });
    expect(stop.onAt(22)).toEqual(['PSD_CLOSE', 'ZSR']);
    expect(stop.changes('ATC')).toBe('-2 +25');
  });

  test('rule 5: a rise of ADC ends the dwell, and the ADC of the arrival does not', () => {
    expect(run(closedByHand).changes('ODR')).toBe('+2 -10');
    expect(run({ 1: '+OCC', 2: '+TB +ADC' }).changes('ODR')).toBe('+2 -22');
  });

  test('rule 6: the code needs ADC as well as PADC, and OVERRIDE stands in for PADC alone', () => {
    expect(run({ ...arrival, 24: '+DOOR_CLOSED_1', 26: '+ADC' }).changes('ATC')).toBe('-2 +26');
    expect(run({ ...arrival, 23: '+OVERRIDE', 26: '+ADC' }).changes('ATC')).toBe('-2 +26');
  });

  test('rule 6: the code stays on as TB and ADC fall together', () => {
    expect(run({ ...closedByHand, 20: '-TB -ADC', 30: '-OCC' }).changes('ATC')).toBe('-2 +13');
  });

  test('rule 7: one dwell until the platform has been clear', () => {
    const stop = run({ ...closedByHand, 20: '-TB', 21: '+TB', 30: '-TB -OCC', 40: '+OCC +TB' });
    expect(stop.changes('ODR')).toBe('+2 -10 +40 -60');
  });

  test('rule 8: a hold outlasts the count, and its release then ends the dwell at once', () => {
    const stop = run({ ...arrival, 5: '+HDO', 30: '-HDO', 31: '+ADC' });
    expect(stop.changes('ODR')).toBe('+2 -30');
    expect(stop.changes('PSD_OPEN')).toBe('+2 -30');
  });

  test('rule 8: ADC and a request do not end a held dwell, even once it is released', () => {
    const stop = simultaneous({ ...arrival, 5: '+HDO', 6: '+CLOSE_REQ', 9: '+ADC', 11: '-HDO' });
    expect(stop.changes('ODR')).toBe('+2 -22');
    expect(stop.changes('PSD_OPEN')).toBe('+2 -22');
  });

  test('rule 8: a hold never reopens', () => {
    expect(run({ ...closedByHand, 11: '+HDO' }).changes('PSD_OPEN')).toBe('+2 -10');
    expect(simultaneous({ ...arrival, 8: '+CLOSE_REQ', 9: '+HDO', 11: '+ADC' }).changes('PSD_OPEN')).toBe('+2 -8');
  });

  const blocked = { ...arrival, 4: '-LAT' };
  if (line === 6) {
    test('rule 10: with the line blocked the lamp is dark and the doors stay open until it clears', () => {
      const stop = run({ ...blocked, 40: '+LAT' });
      expect(stop.changes('DWELL_LAMP')).toBe('+2 -4');
      expect(stop.changes('DLFR')).toBe('');
      expect(stop.changes('ODR')).toBe('+2 -40');
      expect(stop.changes('ZSR')).toBe('-2 +40');
    });

    test('rule 10: the driver may close, and ZSR picks once the train has left', () => {
      const stop = run({ ...blocked, 30: '+ADC', 33: '+DOOR_CLOSED_1', 40: '-TB -ADC', 50: '-OCC' });
      expect(stop.changes('ODR')).toBe('+2 -30');
      expect(stop.changes('ZSR')).toBe('-2 +50');
      expect(stop.changes('ATC')).toBe('-2 +50');
    });
  } else {
    test('rule 9: with the line blocked the lamp flashes and ZSR stays down, even after the train has left', () => {
      const stop = run({ ...blocked, 25: '+ADC +DOOR_CLOSED_1', 40: '-TB -ADC -OCC', 50: '+LAT' });
      expect(stop.changes('ODR')).toBe('+2 -22');
      expect(stop.changes('DLFR')).toBe('+12 -50');
      expect(stop.changes('DWELL_LAMP')).toMatch(/-21.5 \+22 -22.5 .* \+49 -49.5$/);
      expect(stop.changes('ATC')).toBe('-2 +50');
    });

    test('rule 9: the next train is served though the line is still blocked', () => {
      const stop = run({ ...blocked, 10: '+ADC +DOOR_CLOSED_1', 20: '-TB -OCC', 30: '+OCC +TB' });
      expect(stop.changes('ODR')).toBe('+2 -10 +30 -50');
      expect(stop.changes('DLFR')).toBe('+10 -30 +40');
    });
  }

  test('rules 9 and 10: a line that blocks after the dwell takes the code from a berthed train', () => {
    expect(run({ ...closedByHand, 15: '-LAT', 18: '+LAT' }).changes('ATC')).toBe('-2 +13 -15 +18');
  });

  test('rule 11: the door code is on exactly while ODR is up, and never with the speed code', () => {
    const stop = run({ ...closedByHand, 0: '+OVERRIDE' });
    expect(stop.changes('ODL')).toBe('+2 -10');
    expect(stop.changes('ATC')).toBe('-2 +10');
  });

  test('rule 12: sequential close ignores the request', () => {
    expect(run({ ...closedByHand, 7: '+CLOSE_REQ' }).changes('PSD_CLOSE')).toBe('+10');
  });

  test('rule 13: a request closes the PSDs at once, and ODR waits for ADC', () => {
    const stop = simultaneous({ ...arrival, 7: '+CLOSE_REQ', 9.9: '+DOOR_CLOSED_1', 10: '+ADC' });
    expect(stop.changes('PSD_CLOSE')).toBe('+7');
    expect(stop.changes('ODR')).toBe('+2 -10');
    expect(stop.changes('ATC')).toBe('-2 +10');
  });

  test.each([1, 2])('rule 13: a request high since %i s does not count until it has fallen', (t) => {
    const early = { ...arrival, [t]: `${arrival[t]} +CLOSE_REQ` };
    expect(simultaneous({ ...early, 10: '+ADC' }).changes('PSD_CLOSE')).toBe('+10');
    expect(simultaneous({ ...early, 6: '-CLOSE_REQ', 7: '+CLOSE_REQ', 10: '+ADC' }).changes('PSD_CLOSE')).toBe('+7');
  });

  test('rule 13: a reopen withdraws a request, but not the order at the end of the dwell', () => {
    expect(simultaneous({ ...arrival, 7: '+CLOSE_REQ', 8: '+REOPEN_REQ', 10: '+ADC' }).changes('PSD_OPEN')).toBe(
      '+2 -7 +8 -10',
    );
    expect(simultaneous({ ...arrival, 21: '+CLOSE_REQ', 23: '+REOPEN_REQ', 24: '+ADC' }).changes('PSD_OPEN')).toBe(
      '+2 -21',
    );
  });

  test('rule 14: the PSDs reopen when the train does not follow, and close on ADC or a new request', () => {
    const abandoned = { ...arrival, 5: '+CLOSE_REQ', 8: '+DOOR_CLOSED_1', 10.1: '-DOOR_CLOSED_1' };
    expect(simultaneous({ ...abandoned, 15: '+ADC' }).changes('PSD_OPEN')).toBe('+2 -5 +10 -15');
    const again = { ...abandoned, 12: '-CLOSE_REQ', 13: '+CLOSE_REQ', 16: '+ADC' };
    expect(simultaneous(again).changes('PSD_OPEN')).toBe('+2 -5 +10 -13');
    expect(run({ ...arrival, 40: '+ADC' }).changes('PSD_OPEN')).toBe('+2 -22 +27 -40');
  });

  test('rule 14: ADC at the very deadline is in time', () => {
    expect(run({ ...arrival, 27: '+ADC' }).changes('PSD_OPEN')).toBe('+2 -22');
  });

  test('rule 15: ADC falling drops the code at once, and reopens after half a second', () => {
    const stop = run({ ...closedByHand, 15: '-ADC', 16: '-DOOR_CLOSED_1', 25: '+ADC', 28: '+DOOR_CLOSED_1' });
    expect(stop.changes('ATC')).toBe('-2 +13 -15 +28');
    expect(stop.changes('PSD_OPEN')).toBe('+2 -10 +15.5 -25');
  });

  test("rule 15: a leaving train's ADC falling just before its TB opens nothing", () => {
    const stop = run({ ...closedByHand, 15: '-ADC', 15.499: '-TB' });
    expect(stop.changes('PSD_OPEN')).toBe('+2 -10');
    expect(stop.changes('ATC')).toBe('-2 +13 -15 +15.499');
  });

  test('rule 15: after a reopening the code is owed ADC again, even if TB is lost', () => {
    expect(run({ ...closedByHand, 15: '-ADC', 17: '-TB', 30: '-OCC' }).changes('ATC')).toBe('-2 +13 -15 +32');
  });

  test.each([
    ['TB', { 15: '-ADC', 15.2: '-TB', 15.4: '+TB' }],
    ['TWC', { 15.2: '-ADC -TB', 15.4: '+TB' }],
    ['the inputs', { 15: '-ADC', 15.2: '+STALE', 15.4: '-STALE' }],
  ])('rule 15: a moment without %s leaves nobody shut in', (_, blip) => {
    expect(run({ ...closedByHand, ...blip }).changes('PSD_OPEN')).toBe('+2 -10 +15.9');
  });

  test('rule 14: a moment of stale inputs leaves nobody shut in', () => {
    const script = { ...arrival, 6: '+CLOSE_REQ', 9: '+DOOR_CLOSED_1', 10: '+STALE', 10.3: '-STALE', 15: '+ADC' };
    expect(simultaneous(script).changes('PSD_OPEN')).toBe('+2 -6 +10.8 -15');
  });

  test('rule 6: a train that the track circuit has lost gets no code with its doors open', () => {
    expect(run({ ...arrival, 6: '-OCC', 9: '+DOOR_CLOSED_1', 20: '+ADC' }).changes('ATC')).toBe('-2 +20');
    expect(run({ ...closedByHand, 14: '-OCC', 15: '-ADC', 20: '-TB' }).changes('ATC')).toBe('-2 +13 -15 +20');
  });

  const meets = (t) => ({ [t]: '+DOOR_OBSTRUCTED_1', [t + 0.5]: '-DOOR_OBSTRUCTED_1' });
  test('rule 16: an obstructed PSD reopens, and tries again after two seconds', () => {
    const stop = run({ ...arrival, 10: '+ADC', ...meets(12), 17: '+DOOR_CLOSED_1' });
    expect(stop.changes('PSD_OPEN')).toBe('+2 -10 +12 -14');
    expect(stop.changes('ATC')).toBe('-2 +17');
  });

  test('rule 16: after three tries it stays open until RESET rises', () => {
    const tries = { ...arrival, 10: '+ADC +RESET', ...meets(12), ...meets(16), ...meets(20) };
    expect(run({ ...tries, 50: '-RESET', 60: '+RESET' }).changes('PSD_OPEN')).toBe('+2 -10 +12 -14 +16 -18 +20 -60');
  });

  test('rule 16: a door is never driven onto an obstacle that is still reported', () => {
    expect(run({ ...arrival, 10: '+ADC', 12: '+DOOR_OBSTRUCTED_1' }).changes('PSD_CLOSE')).toBe('+10 -12');
  });

  test('rule 16: with no train berthed an obstructed door lets go, but is not opened', () => {
    const stop = run({ 1: '-DOOR_CLOSED_1', ...meets(2), 6: '+DOOR_CLOSED_1' });
    expect(stop.changes('PSD_CLOSE')).toBe('+1 -2 +4 -6');
    expect(stop.changes('PSD_OPEN')).toBe('');
  });

  test('rule 17: GAP latches until it is clear and RESET then rises', () => {
    const stop = run({ ...closedByHand, 14: '+GAP', 15: '+RESET', 16: '-GAP', 17: '-RESET', 18: '+RESET' });
    expect(stop.changes('PADC')).toBe('-2 +13 -14 +18');
  });

  test('rule 17: reopening the doors clears the latch, but an order alone does not', () => {
    const trapped = { ...closedByHand, 14: '+GAP', 15: '-GAP', 16: '-ADC', 20: '+ADC' };
    expect(run({ ...trapped, 17: '-DOOR_CLOSED_1', 23: '+DOOR_CLOSED_1' }).changes('ATC')).toBe('-2 +13 -14 +23');
    expect(run(trapped).changes('ATC')).toBe('-2 +13 -14');
  });

  test('rule 17: GAP counts neither at an empty platform nor while people board', () => {
    expect(run({ 1: '+GAP', 2: '-GAP' }).changes('PADC')).toBe('');
    expect(run({ ...closedByHand, 5: '+GAP', 6: '-GAP' }).changes('ATC')).toBe('-2 +13');
  });

  test('rule 17: neither an isolated door nor stale inputs mute the latch', () => {
    const isolated = {
      0: '+DOOR_ISOLATED_2 -DOOR_CLOSED_2',
      ...closedByHand,
      14: '+GAP',
      15: '-GAP',
      16: '+DOOR_CLOSED_2',
    };
    expect(run(isolated, { doors: 2 }).changes('PADC')).toBe('');
    expect(run({ ...closedByHand, 14: '+GAP', 15: '-GAP', 16: '+STALE', 17: '-STALE' }).changes('PADC')).toBe(
      '-2 +13 -14',
    );
  });

  test('rule 18: any one of 128 doors, or an alarm, takes the code from an arriving train', () => {
    const stop = run({ 1: '-DOOR_CLOSED_128', 2: '+OCC', 3: '+DOOR_CLOSED_128', 4: '+PSD_ALARM' }, { doors: 128 });
    expect(stop.changes('ATC')).toBe('-1 +3 -4');
  });

  test('rule 19: losing TB for 2 s ends the dwell, and the code waits for ADC or a clear platform', () => {
    const lost = { ...arrival, 6: '-TB', 9: '+DOOR_CLOSED_1' };
    expect(run(lost).onAt(7)).toEqual(['DWELL_LAMP']);
    expect(run(lost).onAt(8)).toEqual(['PSD_CLOSE', 'ZSR']);
    expect(run(lost).changes('PSD_OPEN')).toBe('+2 -6');
    expect(run({ ...lost, 20: '+ADC' }).changes('ATC')).toBe('-2 +20');
    expect(run({ ...lost, 30: '-OCC' }).changes('ATC')).toBe('-2 +32');
  });

  test('rule 19: without TB, the ADC left from the arrival earns no code', () => {
    expect(
      run({ 1: '+OCC', 2: '+TB +ADC', 2.1: '-DOOR_CLOSED_1', 2.2: '-TB', 6: '+DOOR_CLOSED_1', 9: '+TB' }).changes(
        'ATC',
      ),
    ).toBe('-2 +9');
  });

  test('rule 19: a train that left without the code leaves no debt to the next', () => {
    const stop = run({ ...arrival, 6: '-TB', 8: '-OCC', 20: '+OCC', 25: '+DOOR_CLOSED_1' });
    expect(stop.changes('ATC')).toBe('-2 +25');
  });

  test('rule 20: stale inputs turn everything off, and after 2 s end the dwell for good', () => {
    const stop = run({ ...closedByHand, 5: '+STALE', 7.1: '-STALE' });
    expect(stop.onAt(5)).toEqual([]);
    expect(stop.onAt(7.1)).toEqual(['ZSR']);
    expect(stop.changes('PSD_CLOSE')).toBe('+10');
    expect(stop.changes('ATC')).toBe('-2 +13');
  });

  test('rule 20: a train that berthed while the inputs were stale is served', () => {
    expect(run({ 1: '+STALE', 2: '+OCC +TB +ADC', 3: '-STALE' }).changes('ODR')).toBe('+3 -23');
  });

  test('rule 21: a train berthed at the start has had its dwell', () => {
    expect(run({ 0: '+OCC +TB +ADC' }).onAt(100)).toEqual(['ATC', 'PADC', 'PSD_CLOSE', 'ZSR']);
    const boarding = run({ 0: '+OCC +TB -DOOR_CLOSED_1', 29: '+ADC', 30: '+DOOR_CLOSED_1' });
    expect(boarding.changes('PSD_OPEN')).toBe('');
    expect(boarding.changes('ATC')).toBe('+30');
  });

  test('signalRoomDelay counts from the last condition met, and holds back no drop', () => {
    const slow = (script) => run(script, { timing: { signalRoomDelay: '2s' } });
    expect(slow({ ...closedByHand, 20: '+PSD_ALARM' }).changes('ATC')).toBe('-2 +15 -20');
    expect(slow({ ...closedByHand, 14: '-LAT', 14.5: '+LAT' }).changes('ATC')).toBe('-2 +16.5');
    expect(slow({}).onAt(0)).toContain('ATC');
  });

  test('with per-door orders only the obstructed door reopens, and an isolated one gets no order', () => {
    const script = { 0: '+DOOR_ISOLATED_3', ...arrival, 4: '-DOOR_CLOSED_2', 10: '+ADC', ...meets(11) };
    const stop = run(script, { doors: 3, doorOrders: 'per-door' });
    expect(stop.changes('DOOR_OPEN_1')).toBe('+2 -10 +11 -13');
    expect(stop.changes('DOOR_OPEN_2')).toBe('+2 -10');
    expect(stop.changes('DOOR_CLOSE_2')).toBe('+10');
    expect(stop.changes('DOOR_OPEN_3') + stop.changes('DOOR_CLOSE_3')).toBe('');
  });

  test('the local panel opens only to a berthed train, and withholds PADC while it is keyed', () => {
    expect(run({ 1: '+LOCAL', 2: '+LOCAL_OPEN' }).onAt(3)).toEqual(['ZSR']);
    const stop = run({
      ...closedByHand,
      14: '+LOCAL',
      15: '+LOCAL_OPEN',
      16: '-LOCAL_OPEN',
      20: '+LOCAL_CLOSE',
      25: '-LOCAL',
    });
    expect(stop.changes('PSD_OPEN')).toBe('+2 -10 +15 -20');
    expect(stop.changes('ATC')).toBe('-2 +13 -14 +25');
  });
});
