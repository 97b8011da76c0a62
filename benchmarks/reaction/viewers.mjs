// Five panel clients. The last one connects and then never reads.
import { once } from 'node:events';
import { get } from 'node:http';
import { EVENTS_PATH } from '../../dist/base/web/protocol.js';

for (const reads of [true, true, true, true, false]) {
  const [response] = await once(get(`http://127.0.0.1:${process.argv[2]}${EVENTS_PATH}`), 'response');
  if (response.statusCode !== 200) throw new Error(`The panel answered ${response.statusCode}.`);
  response.on('error', () => {});
  if (reads) response.resume();
  else response.socket.pause();
}
console.log('watching');
