/**
 * A set of functions by which ciphers are known to be called. It spells its calls as `--init` and `--fill` would, with
 * a `$` before KEY, IV, OUT, LEN and the state, so that no name of the cipher's own can be mistaken for them.
 */
export interface CipherInterface {
  /** Undefined if the code does not have the interface. `defines` says whether it has the code of a function. */
  callsIn(defines: (name: string) => boolean): InterfaceCalls | undefined;
}

export interface InterfaceCalls {
  /** Runs once, before any key is known. */
  readonly prepare?: string;
  /** Without it the fill takes the key, and makes the whole keystream in one call. */
  readonly init?: string;
  readonly fill: string;
}
