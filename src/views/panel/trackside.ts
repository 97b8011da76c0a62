import { doorNumbers } from '../../base/signals/names.js';
import type { PlatformView } from '../../base/trace/platform-view.js';
import type { PlantLink } from '../../world/plant/actions.js';
import type { DoorPicture, LinkPicture, TrainPicture } from './picture.js';

const hundredths = (value: number) => Math.round(value * 100) / 100;

export function trainPicture(view: PlatformView, now: number): TrainPicture {
  const { on, rig } = view;
  const none = { x: null, located: false, opening: 0 };
  if (on('STALE')) return { ...none, headline: 'Unknown', detail: 'The inputs are stale' };
  const motion = rig.simulated.includes('OCC') ? view.trainAt(now) : undefined;
  const moving = motion?.phase === 'approaching' || motion?.phase === 'leaving';
  const seen = motion !== undefined && motion.phase !== 'away';
  if (!seen && !on('OCC')) return { ...none, headline: 'No train', detail: 'The platform is clear' };

  const berthed = on('TB') && on('OCC');
  const x = seen ? hundredths(motion.x) : 0;
  const where = { x, located: seen || berthed, opening: hundredths(view.opening('train', now)) };
  if (moving) {
    const detail = `${Math.abs(motion.v * 3.6).toFixed(0)} km/h, ${Math.abs(x).toFixed(0)} m ${x < 0 ? 'to go' : 'out'}`;
    return { ...where, headline: motion.phase === 'leaving' ? 'Leaving' : 'Arriving', detail };
  }
  if (!berthed) return { ...where, headline: 'Not berthed', detail: 'It sends no TB' };
  const doors = on('ADC') ? 'closed' : 'open';
  return { ...where, headline: 'Berthed', detail: view.train ? `${view.train}, doors ${doors}` : `Doors ${doors}` };
}

export function doorPictures(view: PlatformView, now: number, obstacles: ReadonlySet<number>): DoorPicture[] {
  return doorNumbers(view.rig.doors).map((door) => ({
    state: doorState(view, door),
    opening: view.on('STALE') ? 0 : hundredths(view.opening(door, now)),
    ...(obstacles.has(door) && { obstacle: true }),
  }));
}

function doorState({ on }: PlatformView, door: number): DoorPicture['state'] {
  if (on('STALE')) return 'unknown';
  if (on(`DOOR_OBSTRUCTED_${door}`)) return 'obstructed';
  if (on(`DOOR_ISOLATED_${door}`)) return 'isolated';
  return on(`DOOR_CLOSED_${door}`) ? 'locked' : 'unlocked';
}

export function linkPictures({ rig, links }: PlatformView): LinkPicture[] {
  const wired = rig.devices.map(({ name, type, endpoint }): LinkPicture => {
    const link = links.get(name);
    const state = link ? (link.up ? 'up' : 'lost') : 'connecting';
    return { name, state, detail: link?.reason ?? `${type} ${endpoint}` };
  });
  // The plant's links are recorded only once they have been cut.
  const simulated = (cuts: PlantLink, recordedAs: string, name: string, detail: string): LinkPicture => ({
    name,
    detail,
    cuts,
    state: links.get(recordedAs)?.up === false ? 'lost' : 'up',
  });
  return [
    ...wired,
    rig.simulated.includes('TB') && simulated('twc', 'twc', 'TWC', 'simulated: TB and ADC'),
    rig.simulated.includes('CLOSE_REQ') && simulated('radio', 'radio', 'Radio', "simulated: driver's buttons"),
    rig.simulated.length > 0 && simulated('io', 'plant', 'Wiring', 'simulated: inputs, outputs'),
  ].filter((link) => link !== false);
}
