import { shellWord } from './shell.ts';

/** A long list of inputs would crowd out everything else that gdalinfo says. */
const MOST_WORDS = 200;
const HIDDEN = '...';

/** A word without what can be secret: the password and query of a URL, or the value of a request header. */
export function withoutSecrets(word: string): string {
  if (/^(--)?header=/.test(word)) return word.replace(/=.*/s, `=${HIDDEN}`);
  return word.includes('://') ? word.replace(/(https?:\/\/)(?:[^/?#]*@)?([^?#]*).*/is, '$1$2') : word;
}

/** A command as it could be typed again, fit to be stored in an output. */
export function recordedCommand(words: readonly string[]): string {
  const shown = words.map((word, i) => shellWord(words[i - 1] === '--header' ? HIDDEN : withoutSecrets(word)));
  if (shown.length > MOST_WORDS) shown.splice(MOST_WORDS / 2, shown.length - MOST_WORDS, HIDDEN);
  return shown.join(' ');
}
