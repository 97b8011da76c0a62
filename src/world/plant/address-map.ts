import { INPUTS, type InputFacts, OUTPUTS, type OutputFacts } from '../../base/signals/catalogue.js';
import { type DoorFamily, doorSignals, type SignalName } from '../../base/signals/names.js';

/** Every address below this can be read, so that a master may read in blocks. */
export const TABLE_LENGTH = 640;

/** Signals on consecutive zero-based addresses. The plant sets the discrete inputs. The controller sets the coils. */
export interface Block {
  /** A signal, or a family of doors. */
  name: string;
  table: 'input' | 'coil';
  address: number;
  signals: SignalName[];
}

export function addressMap(doors: number, orderedDoors: number): Block[] {
  const blocks = (table: Block['table'], catalogue: Record<string, InputFacts | OutputFacts>, count: number) =>
    Object.entries(catalogue)
      .map(
        ([name, { address, perDoor }]): Block =>
          perDoor
            ? { name, table, address: address + 1, signals: doorSignals(name as DoorFamily, count) }
            : { name, table, address, signals: [name as SignalName] },
      )
      .filter(({ signals }) => signals.length)
      .sort((a, b) => a.address - b.address);
  return [...blocks('input', INPUTS, doors), ...blocks('coil', OUTPUTS, orderedDoors)];
}
