export { decideStepBijective, provedBijective } from './step';
