// Tests that use what a subject declares about itself, and know nothing of any one cipher.
import { stateBits } from '../../../generators/machine';
import type { Subject } from '../../../generators/subject';
import { bitOf } from '../../../generators/words';
import { ERROR_BUDGET } from '../budget';
import { type Context, wants } from '../../core/context';
import { type Finding, type Outcome, skipped } from '../../core/finding';
import { OUTPUT_COLLISIONS, outputCollisions } from './collisions';
import { LFSR_LEAK, lfsrLeak } from './lfsr-leak';
import { outputFunctionsOf } from './output-functions';

const MAX_BYTES = 1 << 24;

export interface DeclaredOptions {
  readonly maxBytes?: number;
  /** The chance that a sound subject fails any of the tests. Default: their share of a battery's. */
  readonly alpha?: number;
}

interface DeclaredTest {
  readonly id: string;
  readonly needs: string;
  /** Undefined if the subject does not declare what the test needs. */
  run(subject: Subject, maxBytes: number, alpha: number, seed: number): Promise<Finding> | undefined;
}

function controlExponents({ design }: Subject): readonly number[] | undefined {
  const control = design?.machine.control;
  if (control?.kind !== 'lfsr') return undefined;
  return [...Array(control.degree + 1).keys()].filter((exponent) => bitOf(control.polynomial, exponent));
}

/** A toy design soon repeats itself, and every repeat would multiply a chance deviation. */
function bytesBeforeRepeat({ design, wordBits }: Subject, degree: number): number {
  return design ? (2 ** (stateBits(design.machine) + degree - 1) * wordBits) / 8 : Infinity;
}

const TESTS: readonly DeclaredTest[] = [
  {
    id: LFSR_LEAK,
    needs: 'LFSR',
    run(subject, maxBytes, alpha) {
      const bytes = Math.min(maxBytes, MAX_BYTES);
      // What is declared comes first, because the graph of a cipher is built only when it is asked for.
      if (subject.lfsr) return lfsrLeak(subject, subject.lfsr, bytes, alpha);
      const exponents = controlExponents(subject);
      if (!exponents) return undefined;
      return lfsrLeak(subject, exponents, Math.min(bytes, bytesBeforeRepeat(subject, Math.max(...exponents))), alpha);
    },
  },
  {
    id: OUTPUT_COLLISIONS,
    needs: 'output function',
    run(subject, _maxBytes, alpha, seed) {
      const outputs = outputFunctionsOf(subject);
      return outputs.length > 0 ? outputCollisions(outputs, seed, alpha) : undefined;
    },
  },
];

/** A test that does not apply is left out, unless `only` asks for it. */
export async function declaredTests(subject: Subject, options: DeclaredOptions, context: Context): Promise<Outcome> {
  const { maxBytes = MAX_BYTES, alpha = ERROR_BUDGET.declared } = options;
  const findings: Finding[] = [];
  for (const { id, needs, run } of TESTS.filter((test) => wants(context, test.id))) {
    const finding = await run(subject, maxBytes, alpha / TESTS.length, context.seed);
    if (finding) findings.push(finding);
    else if (context.only.length > 0) findings.push(skipped(id, `It declares no ${needs}.`, 'sampled'));
  }
  return { findings };
}

export function isDeclared(id: string): boolean {
  return TESTS.some((test) => test.id === id);
}
