// What a setup leaves in the memory of the compiled code, for the graph back end to start from.
import { attempt, isInputError } from '../../errors';
import type { Keying } from '../../machine/keying';
import { OWN } from '../driver/state';
import { type SetupImage, typeBehind } from '../step/setup';
import type { CType } from '../syntax/types';
import type { CompiledDriver } from './runner';

function holdsPointer(type?: CType): boolean {
  if (type?.kind === 'struct') return (type.members ?? []).some((member) => holdsPointer(member.type));
  return type?.kind === 'array' ? holdsPointer(type.of) : type === undefined || type.kind === 'pointer';
}

/** Undefined if the memory may hold a pointer, which is no number in a graph, or if the code does not run. */
export function imageOf(runner: CompiledDriver, keying: Keying): SetupImage | undefined {
  const { driver, scope } = runner;
  if (driver.objects.some(({ isMoved, types }) => isMoved || holdsPointer(types.map(typeBehind).find(Boolean)))) return;
  const code = attempt(() => {
    const own = runner.program().statics.filter(({ name, isConst }) => !isConst && !name.startsWith(OWN));
    return own.some(({ type }) => holdsPointer(type)) ? undefined : runner.instantiate().start(keying);
  });
  if (!code || isInputError(code)) return undefined;
  const { instance } = code;
  return {
    bytesOf: (variable) =>
      variable ? instance.bytesOf(typeof variable === 'string' ? scope.variable(variable) : variable) : undefined,
    warnings: instance.warnings(),
  };
}
