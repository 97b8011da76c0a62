/**
 * The charts that each property rests on, with an entry for each of a hazard's checks. The other charts' contacts are
 * left free to do anything, so what holds of these holds of the whole controller, whose states are too many to search
 * in good time. A list that is too short gives no wrong result. The search then takes in more charts, and is slow.
 */
export const RESTS_ON: Partial<Record<string, string[]>> = {
  I2: ['room'],
  I3: ['latWait code'],
  I4: ['evacuation room'],
  I5: ['gap'],
  I6: ['psd drive'],
  H1: ['', 'gap departure', 'drive', 'room psd drive departure', 'evacuation room psd code departure', 'room'],
  H2: ['psd'],
  H3: ['track room latWait proof departure', 'track room code proof departure', 'room departure'],
  H4: ['berth room', 'berth room', 'berth room psd', 'berth room'],
  H5: [
    'track evacuation room psd psdWait departure',
    'berth evacuation psd drive order lock departure',
    'evacuation psd drive order lock departure',
    'evacuation',
    'evacuation',
    'evacuation',
    'evacuation',
  ],
  H6: ['evacuation', ''],
  H7: ['order lock departure', 'order lock departure'],
  H8: ['berth room contact', 'berth room adcContact'],
  H9: ['track override room code proof departure', 'track gapBypass room code proof departure'],
};
