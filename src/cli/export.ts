import { createWriteStream, renameSync, rmSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import { codeOf, InputError } from '../base/errors.js';
import { fileError } from '../base/files/text.js';
import { type ExportOptions, exportCsv, exportVcd } from '../judges/captures/export.js';
import { openTrace, type Trace } from '../judges/captures/open.js';
import { durationOption } from './common/options.js';
import { checkOutputs } from './common/output.js';
import { type CaptureFlags, channelMapOf, printWarnings, TRACE_FORMATS, withCaptureFlags } from './common/traces.js';

interface Flags extends CaptureFlags {
  out?: string;
  format?: 'csv' | 'vcd';
  only?: ExportOptions['only'];
  resolution?: number;
}

export function define(command: Command): void {
  command
    .argument('<trace>', TRACE_FORMATS)
    .option('-o, --out <file>', 'where to write it (default: standard output)')
    .addOption(new Option('--format <format>', 'by default as --out ends, or else csv').choices(['csv', 'vcd']))
    .option(
      '--resolution <duration>',
      'round times to this (default: 1us; 1ms in a VCD of virtual time)',
      durationOption(0.001, 1000),
    )
    .addOption(new Option('--only <side>', 'leave out the other side').choices(['inputs', 'outputs']));
  withCaptureFlags(command).action(async (file: string, flags: Flags) => {
    const { out, only, format = /\.vcd$/i.test(out ?? '') ? 'vcd' : 'csv' } = flags;
    const options = { only, resolutionUs: flags.resolution && Math.round(flags.resolution * 1000) };
    const map = channelMapOf(flags, (signal) => signal !== 'RESET');
    checkOutputs([out], [file, flags.map]);
    let trace: Trace | undefined;
    const open = async () => {
      if (trace && !statSync(file).isFile()) {
        throw new InputError('a VCD cannot be made from a pipe', 'Save the trace to a file first.', { file });
      }
      trace = await openTrace(file, map);
      return trace;
    };
    const pieces = format === 'vcd' ? exportVcd(open, options) : exportCsv(await open(), options);
    await (out ? save(out, pieces) : print(pieces));
    if (trace) printWarnings(trace);
  });
}

async function print(pieces: AsyncIterable<string>): Promise<void> {
  try {
    await pipeline(pieces, process.stdout, { end: false });
  } catch (error) {
    if (codeOf(error) !== 'EPIPE')
      throw error instanceof InputError ? error : fileError('standard output', 'write', error);
  }
}

/** Writes to a temporary file first, so that a failure neither leaves half a result nor destroys the older one. */
async function save(file: string, pieces: AsyncIterable<string>): Promise<void> {
  let part: string | undefined;
  try {
    if (statSync(file, { throwIfNoEntry: false })?.isFile() ?? true) part = `${file}.${process.pid}.part`;
    await pipeline(pieces, createWriteStream(part ?? file));
    if (part) renameSync(part, file);
  } catch (error) {
    if (part) rmSync(part, { force: true });
    throw error instanceof InputError ? error : fileError(file, 'write', error);
  }
  console.error(`Wrote ${file}`);
}
