// Commands that give what the page does not hold, ready to paste into a shell.

const quoted = (word) => (/^[\w./=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export const command = (...words) => ["gmorph", ...words.map(quoted)].join(" ");
