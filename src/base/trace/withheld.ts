import { isDispensable } from '../signals/names.js';
import type { PlatformView } from './platform-view.js';

export const STOPPED = 'the controller has stopped';

/** Why the speed code is not being sent, most basic reason first. Empty while it is. */
export function whyWithheld(view: PlatformView): string[] {
  const { on } = view;
  if (on('ATC')) return [];
  if (view.alarms.has('failure')) return ['the controller has failed'];
  const { reasons } = view.withheld;
  if (on('STALE') && !reasons.includes(STOPPED)) {
    const lost = [...view.links.values()]
      .filter(({ name, up }) => !up && canMakeInputsStale(view, name))
      .map(({ name }) => name);
    return [lost.length ? `the inputs are stale: ${lost.join(' and ')} lost` : 'the inputs have not all been read'];
  }
  return reasons;
}

/**
 * Says whether losing this link makes the inputs stale. Losing a radio or a lamp only raises an alarm, and a cut in the
 * simulated TWC link just makes TB and ADC read 0.
 */
function canMakeInputsStale({ rig }: PlatformView, link: string): boolean {
  const device = rig.devices.find(({ name }) => name === link);
  return device ? !device.signals.every(isDispensable) : link === 'plant';
}
