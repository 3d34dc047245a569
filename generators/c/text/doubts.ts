// Whether a name that is no macro here might be one under gcc. The preprocessor takes an undefined name for 0, so a macro
// of the system that is not known, or one from a header that is missing, would silently choose the wrong branch.
import { quoted } from '../../errors';
import { possibleNames } from './headers';
import { EXTENSIONS, FOREIGN, namePattern, PREDEFINED_ELSEWISE } from './standard';

/** Any name with two underscores may be the system's. Of those with one, gcc's and glibc's headers define these. */
const RESERVED = namePattern(`
  __* _*_H _*_H_* _*_INCLUDED* _*_SOURCE* _*_T _*_T_* _M*_ _IO* _ISw?bit _LP64 _NSIG _Complex_I _Imaginary_I _Static_assert _Float* _Noreturn _SIZET_
  _(?:ASSERT|BITS|BSD|CMP|CS|G|GCC|LFS|LFS64|LIBGOMP|MM|PATH|PC|POSIX2?|PRINTF|SC|SIDD|SIGSET|SS|STAT|STATBUF|STRUCT|SYS|T|VA|XABORT|XBEGIN|XBS5|XOPEN)_*`);
const GUARD = /(?:_H|_HH|_HPP|_C|_INC|INCLUDED?|GUARD)_*$/i;
const SYSTEM_GUARD = namePattern(`
  _(?:BITS|SYS|GCC|LIBC|ANSI|LINUX|ASM|NETINET|ARPA)_* _*INTRIN_H_INCLUDED
  _(?:STD[A-Z]+|STRINGS?|LIMITS|INTTYPES|ENDIAN|BYTESWAP|FEATURES|ASSERT|MATH|FLOAT|TIME|CTYPE|ERRNO|UNISTD|MEMORY|ALLOCA)_H_*`);

export class MacroDoubts {
  /** The headers that were not found. */
  readonly missing: string[] = [];
  /** Whether a pragma may have turned on extensions of the processor. */
  hasTarget = false;
  private readonly undefinedByUser = new Set<string>();
  private readonly ofHeaders = new Map<string, RegExp[]>();

  /** The system's header `name` has been read, or may have been. */
  include(name: string): void {
    if (!this.ofHeaders.has(name)) this.ofHeaders.set(name, possibleNames(name));
  }

  undefine(name: string): void {
    this.undefinedByUser.add(name);
  }

  /** Why the name may be a macro, with a remedy. A guard is a name that the file defines right after asking for it. */
  about(name: string, guards?: 'file' | 'group'): string | undefined {
    if (this.undefinedByUser.has(name)) return undefined;
    const remedy = `Say what it is with -D ${name}=VALUE, or that it is not defined with -U ${name}.`;
    const unknown = (source: string): string => `it is not known whether, or how, ${source} defines ${name}. ${remedy}`;
    if (PREDEFINED_ELSEWISE.test(name)) return unknown('gcc');
    if (EXTENSIONS.test(name)) return this.hasTarget ? unknown('#pragma GCC target') : undefined;
    if (FOREIGN.test(name)) return undefined;
    const [header] = [...this.ofHeaders].find(([, patterns]) => patterns.some((one) => one.test(name))) ?? [];
    if (header !== undefined) return unknown(`<${header}>`);
    if (guards && !SYSTEM_GUARD.test(name) && (guards === 'file' || GUARD.test(name))) return undefined;
    if (RESERVED.test(name) && this.ofHeaders.size > 0) return unknown('a header of the system');
    if (this.missing.length === 0) return undefined;
    return `${unknown(`the missing header ${quoted(this.missing[0])}`)} Or add the header's folder with -I DIR.`;
  }
}
