/** The CodeMirror language: one stream language for each syntax, and a switch that follows the text. */

import type * as Language from "@codemirror/language";
import type * as EditorState from "@codemirror/state";
import type * as Highlight from "@lezer/highlight";

import { SAMPLE_LENGTH, detectSyntax } from "./detect";
import type { Style, Syntax } from "./lexicon";
import { type State, readPiece, startState, styleOf } from "./tokenizer";

/** CodeMirror works only with a single copy of itself, so JupyterLab's is passed in. */
export interface CodeMirror {
  readonly language: typeof Language;
  readonly state: typeof EditorState;
  readonly highlight: typeof Highlight;
}

/** Chosen for how JupyterLab shows them: above all, a variable must differ from a name in both themes. */
function tagsByStyle({ tags }: typeof Highlight): Record<Style, Highlight.Tag> {
  return {
    command: tags.meta,
    comment: tags.comment,
    constant: tags.atom,
    head: tags.strong,
    keyword: tags.keyword,
    name: tags.name,
    number: tags.number,
    operator: tags.operator,
    punctuation: tags.content,
    string: tags.string,
    variable: tags.definition(tags.name),
  };
}

function streamLanguage({ language, highlight }: CodeMirror, syntax: Syntax): Language.Language {
  // CodeMirror has its own meanings for some token names, such as `variable`; the prefix keeps clear of them.
  const tags = Object.entries(tagsByStyle(highlight)).map(([style, tag]) => [`prolog3-${style}`, tag] as const);
  return language.StreamLanguage.define<State>({
    name: "prolog3",
    startState,
    token(stream, state) {
      const { end, kind } = readPiece(stream.string, stream.pos, syntax, state);
      stream.pos = end;
      const style = styleOf(kind);
      return style && `prolog3-${style}`;
    },
    tokenTable: Object.fromEntries(tags),
    languageData: {
      commentTokens: { line: "%", block: { open: "/*", close: "*/" } },
      // An apostrophe is most often a prime in Marseille syntax.
      closeBrackets: { brackets: ["(", "[", "{", '"', ...(syntax === "edinburgh" ? ["'"] : [])] },
    },
  });
}

export function prolog3(codeMirror: CodeMirror): Language.LanguageSupport {
  const { language, state } = codeMirror;
  const languages = {
    marseille: streamLanguage(codeMirror, "marseille"),
    edinburgh: streamLanguage(codeMirror, "edinburgh"),
  };
  // The first language in the facet wins, and CodeMirror parses afresh when it changes.
  const chosen = language.language.compute(
    ["doc"],
    ({ doc }) => languages[detectSyntax(doc.sliceString(0, SAMPLE_LENGTH))],
  );
  return new language.LanguageSupport(languages.marseille, state.Prec.high(chosen));
}
