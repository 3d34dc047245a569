// Source code that tcheck does not read. It can still test what the program writes.
import { extname } from 'node:path';

const LANGUAGES: Readonly<Record<string, readonly string[]>> = {
  'C++': ['cc', 'cpp', 'cxx', 'hpp', 'hh'],
  'C#': ['cs'],
  assembly: ['s', 'asm'],
  Cryptol: ['cry'],
  Fortran: ['f', 'f90'],
  Go: ['go'],
  Haskell: ['hs'],
  Java: ['java'],
  Julia: ['jl'],
  Kotlin: ['kt'],
  Lua: ['lua'],
  MATLAB: ['m'],
  OCaml: ['ml'],
  Pascal: ['pas'],
  Perl: ['pl'],
  PHP: ['php'],
  Python: ['py', 'sage'],
  R: ['r'],
  Ruby: ['rb'],
  Rust: ['rs'],
  Scala: ['scala'],
  Swift: ['swift'],
  Verilog: ['v', 'sv'],
  VHDL: ['vhd', 'vhdl'],
  Zig: ['zig'],
};

/** The refusal of a file whose name shows another language. */
export function otherLanguageMessage(path: string): string | undefined {
  const ending = extname(path).slice(1).toLowerCase();
  const language = Object.keys(LANGUAGES).find((name) => LANGUAGES[name].includes(ending));
  return (
    language &&
    `${path} is ${language}, and tcheck reads only C and design files. Let the program write its keystream as raw bytes, ` +
      'and pipe that in: ./program | tcheck battery -'
  );
}
