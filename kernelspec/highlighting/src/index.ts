/**
 * The entry of the prebuilt extension: a module federation container, as JupyterLab loads them.
 * It holds one plugin, and takes the modules that it needs from those that JupyterLab shares.
 */

import { type CodeMirror, prolog3 } from "./language";

/** For each module its versions, each with a function that loads its factory. */
type SharedModules = Record<string, Record<string, { get(): Promise<() => unknown> }> | undefined>;

/** What we use of `IEditorLanguageRegistry` in `@jupyterlab/codemirror`. */
interface LanguageRegistry {
  addLanguage(language: {
    name: string;
    displayName: string;
    mime: string;
    extensions: string[];
    support: unknown;
  }): void;
}

declare global {
  var _JUPYTERLAB: Record<string, unknown> | undefined;
}

let sharedModules: SharedModules = {};

async function shared<Module>(name: string): Promise<Module> {
  const [version] = Object.values(sharedModules[name] ?? {});
  if (!version) throw new Error(`prolog3-highlighting needs ${name}, which this JupyterLab does not share`);
  return (await version.get())() as Module;
}

async function plugin(): Promise<object> {
  const [editor, language, state, highlight] = await Promise.all([
    shared<{ IEditorLanguageRegistry: unknown }>("@jupyterlab/codemirror"),
    shared<CodeMirror["language"]>("@codemirror/language"),
    shared<CodeMirror["state"]>("@codemirror/state"),
    shared<CodeMirror["highlight"]>("@lezer/highlight"),
  ]);
  return {
    id: "prolog3-highlighting:language",
    description: "Highlights Prolog III, in Marseille and Edinburgh syntax.",
    autoStart: true,
    requires: [editor.IEditorLanguageRegistry],
    activate(_application: unknown, registry: LanguageRegistry): void {
      const support = prolog3({ language, state, highlight });
      registry.addLanguage({
        name: "prolog3",
        displayName: "Prolog III",
        mime: "text/x-prolog3",
        extensions: ["p3"],
        support,
      });
    },
  };
}

(globalThis._JUPYTERLAB ??= {})["prolog3-highlighting"] = {
  init(modules: SharedModules): void {
    sharedModules = modules;
  },
  async get(): Promise<() => object> {
    const module = { __esModule: true, default: await plugin() };
    return () => module;
  },
};
