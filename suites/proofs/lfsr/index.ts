export { decideMaximal } from './maximal';
export { lfsrJump, type LfsrOrbit, lfsrOrbit, recurrenceOf, registerOf } from './orbit';
