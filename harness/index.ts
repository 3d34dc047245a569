// The library. Whatever is exported here must keep working in every later release.
export type { DesignSpec } from '../generators/design/spec';
export { InputError } from '../generators/errors';
export type { Plugin, PluginSetup } from '../generators/plugin/plugin';
export type { Keystream, OutputFunction, StateStep } from '../generators/subject';
export type { Report } from '../reports/report';
export type { Evidence, Finding, Status, Verdict } from '../suites/core/finding';
export {
  algebraicNormalForm,
  derivativeMod,
  jacobianMod2,
  mahlerCoefficients,
  vanDerPutCoefficients,
} from '../suites/exact/calculus';
export type { Derivative, Jacobian, NormalForm, Update } from '../suites/exact/calculus';
export { battery, check, compare, keystream, predict } from './library';
export type {
  BatteryOptions,
  CheckOptions,
  CompareOptions,
  CompareTarget,
  PredictOptions,
  RunResult as Result,
  SubjectOptions,
  SubjectSource,
} from './library';
