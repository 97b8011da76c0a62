// The railway line that the charts, the headway study and the CBTC test line share. The models work in metres, seconds
// and metres a second. Files and output use km/h.

export const fromKmh = (kmh: number): number => kmh / 3.6;
export const toKmh = (speed: number): number => speed * 3.6;

export interface Span {
  from: number;
  to: number;
}

/** A limit applies to a train from when its head reaches `from` until its tail passes `to`. */
export interface SpeedLimit extends Span {
  speed: number;
}

/** A positive gradient climbs in the direction of increasing position. */
export interface Gradient extends Span {
  permille: number;
}

/** The span is the platform. A train stops with its head at `to`. */
export interface Station extends Span {
  name: string;
  localName?: string | undefined;
  dwell: number;
}

export interface Block extends Span {
  name: string;
  /** This limit applies only under fixed block. */
  topSpeed?: number | undefined;
}

/** What a block shows behind an occupied one. */
export interface SpeedStep {
  aspect: string;
  speed: number;
}

export interface Vehicle {
  length: number;
  maxSpeed: number;
  /** `acceleration` and `braking` are the rates on level track. */
  acceleration: number;
  braking: number;
  reaction: number;
  /** The fraction added to every protected braking distance. */
  allowance: number;
  /** How far short of an obstacle a train must be able to stop. */
  margin: number;
}

/** Lists are in order of position, and gradients do not overlap. Track with no gradient is level. */
export interface Track extends Span {
  stations: Station[];
  limits: SpeedLimit[];
  gradients: Gradient[];
}

export interface Line {
  name: string;
  track: Track;
  vehicle: Vehicle;
  /** The blocks lie end to end, with no gaps. */
  blocks: Block[];
  /** The steps are in order, going back from the occupied block. */
  steps: SpeedStep[];
  unsetRoutes: { name: string; at: number }[];
}

export const lengthOf = (span: Span): number => span.to - span.from;

export const levelled = (track: Track): Track => ({ ...track, gradients: [] });

export const overlaps = (a: Span, b: Span): boolean => a.from < b.to && b.from < a.to;

export const fullName = ({ name, localName }: Station): string => (localName ? `${name} (${localName})` : name);

/** The gradient just ahead of `position`, and where it next changes. */
export function gradientAt(track: Track, position: number): { permille: number; until: number } {
  for (const { from, to, permille } of track.gradients) {
    if (position < from) return { permille: 0, until: from };
    if (position < to) return { permille, until: to };
  }
  return { permille: 0, until: Number.POSITIVE_INFINITY };
}

/** The top speed of a train that covers `span`. */
export function topSpeedOver(track: Track, vehicle: Vehicle, span: Span): number {
  let top = vehicle.maxSpeed;
  for (const limit of track.limits) if (overlaps(limit, span)) top = Math.min(top, limit.speed);
  return top;
}

/** The track as a train running the other way sees it: position x becomes −x, and climbs become falls. */
export function reversed(track: Track): Track {
  const mirror = <Each extends Span>(spans: Each[]) =>
    spans.map((span) => ({ ...span, from: -span.to, to: -span.from })).sort((a, b) => a.from - b.from);
  return {
    from: -track.to,
    to: -track.from,
    stations: mirror(track.stations),
    limits: mirror(track.limits),
    gradients: mirror(track.gradients).map((gradient) => ({ ...gradient, permille: -gradient.permille })),
  };
}
