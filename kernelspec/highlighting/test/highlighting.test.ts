import assert from "node:assert/strict";
import { test } from "node:test";

import * as language from "@codemirror/language";
import * as state from "@codemirror/state";
import * as highlight from "@lezer/highlight";

import { detectSyntax } from "../src/detect";
import { prolog3 } from "../src/language";
import type { Kind, Syntax } from "../src/lexicon";
import { pieces } from "../src/tokenizer";

const SYNTAXES: [Syntax, string][] = [
  ["marseille", ""],
  ["marseille", "Twice(x, 2x) ->;"],
  ["marseille", "{x = <1>.y}?"],
  ["marseille", "Both(a', b) ->, {a' & b = 1'}; % or p :- q."],
  ["marseille", 'outm("p :- q.")?'],
  ["marseille", "Twice(x, y"],
  ["marseille", "last(<x>.L, y) → last(L"],
  ["marseille", "join(x, y) -> eq(x.y, <>);\njoin(x"],
  ["marseille", ":trace Twice(1, x)?"],
  ["marseille", ":syntax marseille\nlikes(X"],
  ["edinburgh", "likes(ann, tea)."],
  ["edinburgh", "likes(ann, tea). % true?"],
  ["edinburgh", "likes(ann, tea).\nlikes(bo"],
  ["edinburgh", "sign(X, S) :- ( X < 0 -> S = minus ;"],
  ["edinburgh", "?- member(X, [1])"],
  ["edinburgh", "member(X, [1])"],
  ["edinburgh", "( true -> X = 1 ; X = 2 )."],
  ["edinburgh", "greeting --> [hello]"],
  ["edinburgh", "code(0';)."],
];

for (const [syntax, text] of SYNTAXES) {
  void test(`${JSON.stringify(text)} is ${syntax}`, () => {
    assert.equal(detectSyntax(text), syntax);
  });
}

const TOKENS: [string, Kind, string[]][] = [
  ["pâté(x, D, p1, x_max, c''', é′, _any, Beef)?", "variable", ["x", "D", "p1", "x_max", "c'''", "é′", "_any"]],
  ["{a' = 0', b = 1′, c = 'a'}?", "constant", ["0'", "1′"]],
  ["eq(x', 'two words') eq(`a`, \"it's\")?", "string", ["'two words'", "`a`", '"it\'s"']],
  ["{2x = 0.25}?", "number", ["2", "0.25"]],
  ["{x ≠ y, ¬a ⇒ b, a <=> b}?", "operator", ["≠", "¬", "⇒", "<=>"]],
  ["Odd(x) ->\n  Even(x);\nEven(0) →;\nOdd(1)?", "head", ["Odd", "Even"]],
  ["p(X, _y, Été, x, beef).", "variable", ["X", "_y", "Été"]],
  ["p(0'a, 0''', 0'\\n, 0' , 0xFF, 1r3, 2.5e3).", "number", ["0'a", "0'''", "0'\\n", "0' ", "0xFF", "1r3", "2.5e3"]],
  ["p('it''s', 'a\\'b', '\\x41\\', \"%\").", "string", ["'it''s'", "'a\\'b'", "'\\x41\\'", '"%"']],
  ["p :- X =.. Y, Z is 1.\nq.", "operator", ["=..", "is"]],
  ["p :-\n  q.\n% r\ns.\n?- t.", "head", ["p", "s"]],
  ["p. /* a\n:b */ q. % c", "comment", ["/* a", ":b */", "% c"]],
  [":add\n:- dynamic(p/1).\n:time p.", "command", [":add", ":time"]],
  [":load it's.pl % data\np.", "comment", ["% data"]],
  [":count p(X)\nq.", "head", ["q"]],
];

for (const [text, kind, expected] of TOKENS) {
  void test(`each ${kind} of ${JSON.stringify(text)}`, () => {
    const found = [...pieces(text, detectSyntax(text))].filter((piece) => piece.kind === kind);
    assert.deepEqual(
      found.map((piece) => piece.text),
      expected,
    );
  });
}

void test("every prefix of a text is read to its end in either syntax", () => {
  const text = TOKENS.map(([source]) => source)
    .join(" 😀\\")
    .replaceAll(":load", "");
  for (const syntax of ["marseille", "edinburgh"] as const) {
    for (let length = 0; length <= text.length; length++) {
      const prefix = text.slice(0, length);
      const read = [...pieces(prefix, syntax)].map((piece) => piece.text).join("");
      assert.equal(read.replace(/\s/g, ""), prefix.replace(/\s/g, ""));
    }
  }
});

function variablesIn(editor: state.EditorState): string[] {
  const found: string[] = [];
  const highlighter = highlight.tagHighlighter([
    { tag: highlight.tags.definition(highlight.tags.name), class: "variable" },
  ]);
  const tree = language.ensureSyntaxTree(editor, editor.doc.length, 5000);
  assert.ok(tree);
  highlight.highlightTree(tree, highlighter, (from, to) => found.push(editor.sliceDoc(from, to)));
  return found;
}

void test("an edit at the end of a cell restyles its start", () => {
  const doc = "same(x, Item)\n";
  const editor = state.EditorState.create({ doc, extensions: prolog3({ language, state, highlight }) });
  const typed = (insert: string): state.EditorState => editor.update({ changes: { from: doc.length, insert } }).state;
  assert.deepEqual(variablesIn(typed("->;")), ["x"]);
  assert.deepEqual(variablesIn(typed(".")), ["Item"]);
});
