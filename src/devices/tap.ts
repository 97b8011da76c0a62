export type Way = 'sent' | 'heard';

/** Logs all the traffic on a port, connection or chip. An event, such as the port opening, has no bytes. */
export type FrameLog = (place: string, way: Way | 'event', words: string, bytes?: Buffer) => void;

/** Describes each frame that these bytes complete. Returns an empty list while a frame is incomplete. */
export type Decoder = (way: Way, bytes: Buffer) => string[];

/** Writes the frame log's entries for one port, connection or chip. */
export class Tap {
  #decode: Decoder;

  constructor(
    private readonly log: FrameLog,
    private readonly place: string,
    private readonly decoder: () => Decoder = () => () => [],
  ) {
    this.#decode = decoder();
  }

  opened(): void {
    this.#decode = this.decoder();
    this.event('opened');
  }

  pass(way: Way, bytes: Buffer): void {
    this.log(this.place, way, this.#decode(way, bytes).join('; ') || 'no whole frame', bytes);
  }

  event(words: string): void {
    this.log(this.place, 'event', words);
  }
}
