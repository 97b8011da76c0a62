// Reads the files that users supply, in whichever encoding they were saved. The other files in this folder parse that
// text as YAML or tables, and write CSV and markup safely.

import { closeSync, createReadStream, mkdirSync, openSync, readSync, statSync } from 'node:fs';
import { codeOf, InputError, messageOf } from '../errors.js';
import { LineDecoder, type Lines } from './decode.js';

const LONGEST_LINE = 1024 * 1024;
/** Small chunks are garbage-collected sooner. With Node's default of 64 KiB, reading a long trace takes 40 MB more. */
const CHUNK = 16 * 1024;

/** Turns a failed file call into a message for the user. */
export function fileError(file: string, doing: 'read' | 'write', error: unknown): InputError {
  const causes: Record<string, [string, string]> = {
    ENOENT: [doing === 'read' ? 'there is no such file' : 'its folder does not exist', 'Check the path.'],
    EISDIR: ['it is a folder', 'Name a file.'],
    EACCES: ['permission is denied', 'Check who owns it, or choose another path.'],
    EEXIST: ['it exists already, and is never overwritten', 'Choose a new name, or move the old file.'],
    ENOSPC: ['the disk is full', 'Free some space, or choose another disk.'],
  };
  const [cause, mend] = causes[codeOf(error) ?? ''] ?? [messageOf(error), 'Check the path.'];
  return new InputError(`cannot ${doing} it: ${cause}`, mend, { file });
}

/** Reads a small file in whichever encoding it was saved, and returns its text with LF line ends. */
export function readText(file: string, mostBytes: number): string {
  // A pipe has no size to check first, so read up to one byte over the limit and refuse the file if that byte comes.
  const bytes = Buffer.allocUnsafe(mostBytes + 1);
  let length = 0;
  try {
    const fd = openSync(file, 'r');
    try {
      for (let got = 1; got > 0 && length < bytes.length; length += got) {
        got = readSync(fd, bytes, length, bytes.length - length, null);
      }
    } finally {
      closeSync(fd);
    }
  } catch (error) {
    throw fileError(file, 'read', error);
  }
  if (length > mostBytes) {
    throw new InputError(`the file is over the limit of ${mostBytes / 1024} KiB`, 'Check that it is the right file.', {
      file,
    });
  }
  return decodeText(bytes.subarray(0, length), file);
}

export function decodeText(bytes: Buffer, file: string): string {
  return [...new LineDecoder(file).decode(bytes, true)].flatMap(({ lines }) => lines).join('\n');
}

/** Reads a file or pipe of any length in batches of lines. It yields the lines before a fault, and then throws. */
export async function* streamLines(file: string): AsyncGenerator<Lines> {
  const decoder = new LineDecoder(file, LONGEST_LINE);
  try {
    for await (const chunk of createReadStream(file, { highWaterMark: CHUNK }))
      yield* decoder.decode(chunk as Buffer, false);
  } catch (error) {
    throw error instanceof InputError ? error : fileError(file, 'read', error);
  }
  yield* decoder.decode(Buffer.alloc(0), true);
}

export function makeFolder(folder: string): string {
  try {
    mkdirSync(folder, { recursive: true });
    return folder;
  } catch (error) {
    throw new InputError(`cannot make this folder: ${messageOf(error)}`, 'Choose another path.', { file: folder });
  }
}

/** Returns a file's first bytes, which show what kind of file it is. Never throws, even if the file is unreadable. */
export function startOf(file: string): string {
  const start = Buffer.alloc(64);
  try {
    // A pipe can be read only once, so its bytes must be left for the real reader.
    if (!statSync(file).isFile()) return '';
    const fd = openSync(file, 'r');
    readSync(fd, start);
    closeSync(fd);
  } catch {
    // The caller reads the file next, and that read reports the error.
  }
  return start.toString('latin1');
}

export const isRecording = (file: string): boolean => startOf(file).includes('"psdctl-trace"');
