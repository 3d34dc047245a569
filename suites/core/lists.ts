export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Rising integers with their runs drawn together: "1, 4 to 9 and 12". */
export function listText(numbers: readonly number[]): string {
  const parts: string[] = [];
  for (let first = 0, last = 0; first < numbers.length; first = last = last + 1) {
    while (numbers[last + 1] === numbers[last] + 1) last++;
    if (last - first < 2) last = first;
    parts.push(last > first ? `${numbers[first]} to ${numbers[last]}` : String(numbers[first]));
  }
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts[0];
}
