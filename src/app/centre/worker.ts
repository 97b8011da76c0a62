import { RealClock } from '../../base/time/clock.js';
import { serveBench } from '../sidecar/serve.js';
import { Broker } from './broker.js';
import { CentreLink, type CentreSettings } from './link.js';

await serveBench<CentreSettings>(
  (bench, settings) =>
    new CentreLink(bench, settings, new RealClock(), (session) => new Broker(settings.broker, session)),
);
