import type { Explanation } from '../../core/finding';

export const EXPLANATIONS: Explanation[] = [
  {
    id: 'declared/lfsr-leak',
    title: 'The LFSR does not show through the output',
    text:
      'Each bit of an LFSR’s words is 0 when XORed over the taps of its polynomial. This test XORs the output words ' +
      'over the same taps and counts the zeros in each bit, which in a random stream is binomial. A bias gives an ' +
      'attacker a distinguisher, and often the LFSR’s state by a correlation attack. Wu and Preneel found such a ' +
      'bias in ABC. It needs a design with an LFSR control, or a plug-in that declares `lfsr`.',
  },
  {
    id: 'declared/output-collisions',
    title: 'The output function collides no more than a balanced one',
    text:
      'The output function is applied to distinct inputs, and repeated values are counted. One that keeps the width ' +
      'must be a bijection, so a single collision fails it, and the witness is the colliding pair. One that narrows ' +
      'fails when it collides more often than a balanced function can. It needs a design with an output, or a ' +
      'plug-in that declares `outputFunction`. Above 40 output bits only gross faults show: `output/balanced` proves more.',
  },
];
