const KEYWORDS = 'as|async|await|const|default|else|export|false|from|function|if|import|let|new|null|return|true|type';

const PATTERNS = {
  comment: /\/\/ .*|\/\*[^]*?\*\/|<!--[^]*?-->/,
  string: /'.*?'|".*?"|`.*?`/,
  tag: /(?<![\w)])<[A-Za-z]\w*|<\/\w+|(?<=\{)[#:/@]\w+/,
  keyword: new RegExp(`(?<![.-])\\b(?:${KEYWORDS})\\b(?![=:-])`),
  hook: /\b(?:use\w*(?:Request|Pagination|Stream|Uploader)|createClient|defineApi|optimistic|hitSource|invalidateByPath|records|autoRefresh)\b/,
  call: /\b\w+(?=\()/,
};

const TOKEN = new RegExp(
  `${Object.entries(PATTERNS)
    .map(([kind, { source }]) => `(?<${kind}>${source})`)
    .join('|')}|\\w+|\\s+|[^]`,
  'g',
);

/** Splits source into pieces of text, each with its kind if it has one. Enough for the demo's own files. */
export const highlight = (source: string) =>
  Array.from(source.matchAll(TOKEN), ({ 0: text, groups }) => ({
    text,
    kind: Object.keys(PATTERNS).find(kind => groups![kind]),
  }));
