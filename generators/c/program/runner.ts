// The driver, compiled to WebAssembly, with the buffers that carry keys in and keystream out.
import { LIMITS } from '../../limits';
import { KEYING_PARTS, type Keying } from '../../machine/keying';
import { addressOf, type Driver } from '../driver';
import {
  callingLines,
  DriverScope,
  keystreamLines,
  own,
  packedBytes,
  type StepPacking,
  type Preset,
  presetLine,
} from '../driver/code';
import { OWN } from '../driver/state';
import type { CVariable } from '../syntax/tree';
import { compileProgram } from '../wasm';
import type { CProgram, ProgramInstance } from '../wasm/program';

/** V8 optimises a function only between calls, so a long stream is asked for in pieces of about this size. */
const CHUNK_BYTES = 1 << 16;
const BUFFER_BYTES = CHUNK_BYTES + LIMITS.blockBytes;
const INPUT_BYTES = 1 << 16;
const BUFFERS = ['key', 'iv', 'buffer', 'inputs'];

/** The functions that each purpose calls. Only those are compiled. */
const ENTRIES = { stream: ['start', 'request', 'request_far'], batch: ['batch'] } as const;

function entryLines({ keyBytes, ivBytes, output }: Driver): string {
  const cleared = (length: string | number): string =>
    'returns' in output ? '' : `__builtin_memset($buffer, 0, ${length});`;
  return `static unsigned char $buffer[${BUFFER_BYTES}] __attribute__((aligned(64))), $inputs[${INPUT_BYTES}], *$far;
    void $request(unsigned $length) { ${cleared('$length')} $keystream($buffer, $length); }
    void $request_far(unsigned $length) { $far = $allocate($length); $keystream($far, $length); }
    void $batch(unsigned $count, unsigned $length) {
      ${cleared('$count * $length')}
      for (unsigned $at = 0; $at < $count; $at++) {
        __builtin_memcpy($key, $inputs + $at * ${keyBytes + ivBytes}, ${keyBytes});
        __builtin_memcpy($iv, $inputs + $at * ${keyBytes + ivBytes} + ${keyBytes}, ${ivBytes});
        $start();
        $keystream($buffer + $at * $length, $length);
      }
    }`;
}

/** One generator, with a memory of its own. */
export class RunningCode {
  constructor(
    readonly runner: CompiledDriver,
    readonly instance: ProgramInstance,
  ) {
    this.call('prepare');
    instance.save();
  }

  /** Forgets all that has run, and runs the setup. */
  start(keying: Keying): this {
    for (const part of KEYING_PARTS) this.bytesOf(part).set(keying[part]);
    this.call('start');
    return this;
  }

  /** The next bytes, from one request. They are valid until the next call. */
  request(length: number): Uint8Array {
    const { chunkBytes } = this.runner;
    this.call(length <= chunkBytes ? 'request' : 'request_far', length);
    if (length <= chunkBytes) return this.bytesOf('buffer').subarray(0, length);
    return this.instance.bytesAt(Buffer.from(this.bytesOf('far')).readBigUInt64LE(), length);
  }

  /** The first `length` bytes for each key and IV, side by side. They must fit in a chunk. */
  batch(inputs: Uint8Array, count: number, length: number): Uint8Array {
    this.bytesOf('inputs').set(inputs);
    this.call('batch', count, length);
    return this.bytesOf('buffer').subarray(0, count * length);
  }

  private call(name: string, ...inputs: number[]): void {
    this.instance.call(this.runner.scope.function(name), ...inputs);
  }

  private bytesOf(name: string): Uint8Array {
    return this.instance.bytesOf(this.runner.scope.variable(name)) as Uint8Array;
  }
}

interface Compiled {
  readonly scope: DriverScope;
  stream?: CProgram;
  batch?: CProgram;
}

/** Finding the block, running the setup for the graph and making keystream mostly need the same program. */
const compiledFor = new WeakMap<Driver, Map<string, Compiled>>();

export class CompiledDriver {
  readonly scope: DriverScope;
  /** Every request is a multiple of the first, and the usual one is the second. */
  readonly unitBytes: number;
  readonly chunkBytes: number;
  /** How many keys and IVs a batch takes at most. */
  readonly mostPairs: number;
  private readonly compiled: Compiled;

  constructor(
    readonly driver: Driver,
    packing: StepPacking,
    private readonly presets: readonly Preset[] = [],
  ) {
    this.unitBytes = packedBytes(packing);
    this.chunkBytes = this.unitBytes * Math.ceil(CHUNK_BYTES / this.unitBytes);
    this.mostPairs = Math.floor(INPUT_BYTES / (driver.keyBytes + driver.ivBytes || 1));
    const aliases = new Map<string, CVariable>();
    const late = presets
      .filter(({ when }) => when === 'after')
      .map((preset, at) => {
        const [{ target }, alias] = [preset, `${OWN}preset_${at}`];
        if ('label' in target) return presetLine(preset, addressOf(target));
        aliases.set(alias, target);
        return presetLine(preset, `&${alias}`);
      });
    const start = [own('void $start(void) { $restore(); $init();'), ...late, own('}')];
    const lines = [...callingLines(driver), ...keystreamLines(driver, packing), ...start, own(entryLines(driver))];
    const [known, text] = [
      compiledFor.get(driver) ?? new Map<string, Compiled>(),
      lines.map((line) => line.text).join(),
    ];
    this.compiled = (presets.length === 0 && known.get(text)) || { scope: new DriverScope(driver, lines, aliases) };
    if (presets.length === 0) compiledFor.set(driver, known.set(text, this.compiled));
    this.scope = this.compiled.scope;
  }

  program(purpose: keyof typeof ENTRIES = 'stream'): CProgram {
    const { scope } = this;
    return (this.compiled[purpose] ??= compileProgram({
      names: scope.names,
      entries: ['prepare', ...ENTRIES[purpose]].map((name) => scope.function(name)),
      buffers: BUFFERS.map((name) => scope.variable(name)),
      initialise: (variable, bytes) => {
        for (const { when, target, offset, bytes: given } of this.presets) {
          const isMeant = 'label' in target ? target.label === variable.name : target === variable;
          if (when === 'before' && isMeant) bytes.set(given, offset);
        }
      },
    }));
  }

  instantiate(purpose?: keyof typeof ENTRIES): RunningCode {
    return new RunningCode(this, this.program(purpose).instantiate());
  }
}
