/** Styles a text one token at a time, in a syntax that is already chosen. */

import { type Kind, type Style, type Syntax, type Token, tokenAt } from "./lexicon";

export interface State {
  inComment: boolean;
  /** No token of the present rule or query has been read. */
  atItemStart: boolean;
  /** The line is a command, so what follows it is a query and defines nothing. */
  afterCommand: boolean;
}

export interface Piece {
  readonly end: number;
  /** None for spaces. */
  readonly kind: Kind | null;
}

const COMMAND = /^\s*:[a-z]+/;
/** The arguments of these are file names and settings, not terms. */
const PLAIN_COMMAND = /^\s*:(?:load|save|strategy|search|syntax|memory|help|list)\s/;

export function startState(): State {
  return { inComment: false, atItemStart: true, afterCommand: false };
}

/** Reads the piece of the line that starts at a position before its end. */
export function readPiece(line: string, position: number, syntax: Syntax, state: State): Piece {
  if (position === 0 && state.afterCommand) Object.assign(state, { afterCommand: false, atItemStart: true });
  if (state.inComment) return readComment(line, position, state);
  const command = position === 0 ? COMMAND.exec(line) : null;
  if (command) {
    Object.assign(state, { afterCommand: true, atItemStart: false });
    return { end: command[0].length, kind: "command" };
  }
  if (state.afterCommand && PLAIN_COMMAND.test(line) && line[position] !== "%") {
    const comment = line.indexOf(" %", position);
    return { end: comment < 0 ? line.length : comment + 1, kind: null };
  }
  if (/\s/.test(line.charAt(position))) return { end: position + 1, kind: null };
  if (line.startsWith("/*", position)) return readComment(line, position + 2, state);
  return readToken(line, position, syntax, state);
}

function readComment(line: string, position: number, state: State): Piece {
  const close = line.indexOf("*/", position);
  state.inComment = close < 0;
  return { end: close < 0 ? line.length : close + 2, kind: "comment" };
}

function readToken(line: string, position: number, syntax: Syntax, state: State): Piece {
  const { kind, text } = tokenAt(line, position, syntax);
  const end = position + text.length;
  if (kind === "comment") return { end, kind };
  const isHead = kind === "name" && state.atItemStart && !(syntax === "marseille" && isQuery(line.slice(end)));
  state.atItemStart = kind === "end";
  return { end, kind: isHead ? "head" : kind };
}

/** Whether a Marseille item ends on this line without having had an arrow. */
function isQuery(rest: string): boolean {
  return /^[;?]$/.test(/->|[→⟶;?]/.exec(rest.replace(/"[^"]*"|%.*/g, ""))?.[0] ?? "");
}

export function styleOf(kind: Kind | null): Style | null {
  return kind === "end" ? "keyword" : kind;
}

/** The pieces of a whole text, without its spaces. */
export function* pieces(text: string, syntax: Syntax): Generator<Token> {
  const state = startState();
  for (const line of text.split("\n")) {
    for (let position = 0; position < line.length;) {
      const { end, kind } = readPiece(line, position, syntax, state);
      if (kind) yield { kind, text: line.slice(position, end) };
      position = end;
    }
  }
}
