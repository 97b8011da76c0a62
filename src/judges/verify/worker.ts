import { parentPort } from 'node:worker_threads';
import type { Platform } from '../../base/platform/settings.js';
import { proveAll } from './platforms.js';

parentPort?.on('message', (platforms: Platform[]) => parentPort?.postMessage(proveAll(platforms)));
