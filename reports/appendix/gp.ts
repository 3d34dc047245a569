// proofs.gp: the number theory of the appendix, for PARI/GP to confirm without tcheck.
import type { Report } from '../report';
import { appendixOf } from '.';
import { computationCheck } from './computations';

const OPENING = String.raw`\\ Confirms the computations of proofs.tex, under the labels that they have there.
\\ Run it as:  gp -q proofs.gp
\\ It exits with a failure unless all of them hold.
default(debugmem, 0);
default(parisizemax, "1G");

\\ Whether the list holds the primes of N, and nothing else.
arePrimesOf(list, N) = for(i = 1, #list, if(!isPrimeOf(list[i], N), return(0)); N /= list[i]^valuation(N, list[i])); N == 1;
isPrimeOf(p, N) = isprime(p) && N % p == 0;

\\ Whether the element g of a ring has the multiplicative order N.
hasOrder(g, N, list) = arePrimesOf(list, N) && g^N == 1 && prod(i = 1, #list, g^(N / list[i]) != 1);

\\ Whether the polynomial over GF(2) with these exponents is primitive. A slip can give another primitive one, so it
\\ is also given as the number whose bits are its coefficients.
isPrimitive(exponents, taps, list) = my(P = Mod(1, 2) * sum(i = 1, #exponents, 'X^exponents[i])); subst(lift(P), 'X, 2) == taps && polisirreducible(P) && hasOrder(ffgen(P), 2^poldegree(P) - 1, list);

confirmed = 0;
confirm(label, check) = if(iferr(check(), error, 0), confirmed++; print(label, " holds."), print(label, " FAILS."));
`;

export function renderGp(report: Report): string {
  const { computations } = appendixOf(report);
  const checks = computations.map(
    ({ label, computation }) => `confirm("${label}", () -> ${computationCheck(computation)});`,
  );
  const count = computations.length;
  const verdict =
    count === 0 ? 'No proof rests on a polynomial, a prime or an order.' : 'All computations are confirmed.';
  return [
    OPENING,
    ...checks,
    '',
    `if(confirmed == ${count}, print("${verdict}"); quit(), print("NOT confirmed."); quit(1));`,
    '',
  ].join('\n');
}
