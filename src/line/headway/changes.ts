import type { Line, Vehicle } from '../track.js';

// Each function here returns a copy of a line with one thing changed.

export const withVehicle = (line: Line, changes: Partial<Vehicle>): Line => ({
  ...line,
  vehicle: { ...line.vehicle, ...changes },
});

export function withDwell(line: Line, change: (seconds: number) => number): Line {
  const stations = line.track.stations.map((station) => ({ ...station, dwell: change(station.dwell) }));
  return { ...line, track: { ...line.track, stations } };
}
