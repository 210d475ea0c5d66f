/** The tokens of the two syntaxes, as patterns. The engine's readers are the authority; these only pick colours. */

export type Syntax = "marseille" | "edinburgh";

export type Style =
  | "command"
  | "comment"
  | "constant"
  | "head"
  | "keyword"
  | "name"
  | "number"
  | "operator"
  | "punctuation"
  | "string"
  | "variable";

/** An `end` closes a rule or a query. */
export type Kind = Style | "end";

export interface Token {
  readonly kind: Kind;
  readonly text: string;
}

/** The first pattern that matches decides. */
type Lexicon = readonly (readonly [RegExp, Kind])[];

const MARSEILLE: Lexicon = [
  [/[01]['′]/y, "constant"],
  [/\d+(?:\.\d+)?/y, "number"],
  [/\p{L}\p{M}*\p{L}[\p{L}\p{M}\p{N}_]*['′″‴]*/uy, "name"],
  [/[\p{L}_][\p{L}\p{M}\p{N}_]*['′″‴]*/uy, "variable"],
  [/[;?]/y, "end"],
  [/->|[→⟶!{}]/y, "keyword"],
  [/<=>|=>|<=|=<|>=|::|[<>=#+\-*/.|&~:≠≤⩽≥⩾¬∧∨⇒⊃≡⇔•·∙⋅×≐−]/y, "operator"],
];

const EDINBURGH: Lexicon = [
  [/0'(?:\\(?:x[\da-fA-F]+\\|[0-7]+\\|.)|''|[^\\])/uy, "number"],
  [/0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+(?:r\d+|\.\d+(?:[eE][+-]?\d+)?)?/y, "number"],
  [/[\p{Lu}\p{Lt}_][\p{L}\p{M}\p{N}_]*/uy, "variable"],
  [/(?:is|mod|rem|div|rdiv|xor)(?![\p{L}\p{M}\p{N}_(])/uy, "operator"],
  [/\p{L}[\p{L}\p{M}\p{N}_]*/uy, "name"],
  [/\.(?=\s|%|$)/y, "end"],
  [/(?::-|\?-|-->|\*?->)(?![-+*/\\^<>=~:.?@#&$])|[!;{}]/y, "keyword"],
  [/[-+*/\\^<>=~:.?@#&$]+/y, "operator"],
];

const LEXICONS = { marseille: MARSEILLE, edinburgh: EDINBURGH };

/** A quote that is never closed runs to the end of its line. */
const COMMON: Lexicon = [
  [/%.*/y, "comment"],
  [/(['"`])(?:\\(?:x[\da-fA-F]+\\|[0-7]+\\|.?)|\1\1|(?!\1)[^\\])*\1?/uy, "string"],
];

/** The token at a position of a line. Block comments and spaces are the caller's business. */
export function tokenAt(line: string, position: number, syntax: Syntax): Token {
  for (const lexicon of [COMMON, LEXICONS[syntax]]) {
    for (const [pattern, kind] of lexicon) {
      pattern.lastIndex = position;
      const match = pattern.exec(line);
      if (match) return { kind, text: match[0] };
    }
  }
  return { kind: "punctuation", text: String.fromCodePoint(line.codePointAt(position) ?? 0) };
}
