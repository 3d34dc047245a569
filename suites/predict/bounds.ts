// What an attacker can do to any cipher of these sizes. An attack is worth something only where it costs less.

export type GenericBounds = {
  /** log2 of the trials that it takes to try every key, or without a key every start. */
  readonly exhaustive: number;
  /** log2 of the time, the memory and the keystream of Babbage and Golić's trade-off, where that is less. */
  readonly tradeOff?: number;
};

/** What is secret, in bits. Either is 0 where there is none, or it is not known. */
export interface SecretSizes {
  readonly keyBits: number;
  readonly stateBits: number;
}

export function genericBounds({ keyBits, stateBits }: SecretSizes): GenericBounds | undefined {
  const exhaustive = keyBits || stateBits;
  const tradeOff = stateBits > 0 && stateBits < 2 * exhaustive ? stateBits / 2 : undefined;
  return exhaustive > 0 ? { exhaustive, tradeOff } : undefined;
}

export function boundsText(sizes: SecretSizes): string {
  const bounds = genericBounds(sizes);
  if (!bounds) return '';
  const every = `Trying every ${sizes.keyBits > 0 ? 'key' : 'state'} takes 2^${bounds.exhaustive} trials`;
  if (bounds.tradeOff === undefined) return `${every}.`;
  return `${every}, and a time–memory trade-off on the ${sizes.stateBits} secret bits of the state takes about 2^${Math.ceil(bounds.tradeOff)} each of time, memory and keystream.`;
}
