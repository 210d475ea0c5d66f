/** Tells the syntax of a cell, also of one that is half typed. */

import type { Syntax, Token } from "./lexicon";
import { pieces } from "./tokenizer";

/** A long file shows its syntax well before this many characters. */
export const SAMPLE_LENGTH = 4000;

const PAPER_SIGN = /^[→⟶≠≤≥¬∧∨⇒⊃≡•·×≐⟨⟩−]$/;

function significant(text: string, syntax: Syntax): Token[] {
  return [...pieces(text, syntax)].filter(({ kind }) => kind !== "comment" && kind !== "command");
}

/** Signs that only one syntax has outweigh the way the text ends, which changes with every key. */
export function detectSyntax(text: string): Syntax {
  const stated = /^\s*:syntax\s+(marseille|edinburgh)\b/m.exec(text)?.[1];
  if (stated) return stated as Syntax;
  const edinburgh = significant(text, "edinburgh");
  const neck = edinburgh.find(({ kind, text }) => (kind === "keyword" && text.includes("-")) || PAPER_SIGN.test(text));
  if (neck && [":-", "?-", "-->"].includes(neck.text)) return "edinburgh";
  const marseille = significant(text, "marseille");
  if (marseille.at(-1)?.kind === "end") return "marseille";
  if (edinburgh.at(-1)?.kind === "end") return "edinburgh";
  if (neck) return "marseille";
  const looksEdinburgh = ({ kind, text }: Token): boolean =>
    kind === "end" || text === "is" || (kind === "variable" && /^\p{Lu}/u.test(text));
  return edinburgh.some(looksEdinburgh) && !startsAsMarseille(edinburgh) ? "edinburgh" : "marseille";
}

/** Edinburgh has no use for `Name(`. */
function startsAsMarseille([first, second]: Token[]): boolean {
  return first?.kind === "variable" && second?.text === "(";
}
