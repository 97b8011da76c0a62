import { type LineNumber, variantOf } from '../../base/platform/variants.js';

const NOMINAL_MA = 150;
/** The range of current that the train can read. It is assumed: the published study gives only the nominal current. */
const RECEIVER_MA = { least: 75, most: 250 };

/** Why the train cannot read the door code, if it cannot. */
export function doorLoopFault(line: LineNumber, trackLevel: number): string | undefined {
  const current = variantOf(line).ownDoorModule ? NOMINAL_MA : (NOMINAL_MA * trackLevel) / 100;
  const loop = `The door loop carries ${Math.round(current)} mA`;
  if (current > RECEIVER_MA.most) return `${loop}, which saturates the train's receiver: its doors stay shut`;
  if (current < RECEIVER_MA.least) return `${loop}, too little for the train's receiver: its doors stay shut`;
  return undefined;
}
