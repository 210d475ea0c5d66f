/** Writes the prebuilt extension into the wheel's data folder; with `--check`, tells whether it is up to date. */

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

import { buildSync } from "esbuild";

import manifest from "./package.json";

const { name, version, description } = manifest;
const target = join(import.meta.dirname, "../data/data/share/jupyter/labextensions", name);

function extensionFiles(): Record<string, string> {
  const { outputFiles } = buildSync({
    absWorkingDir: import.meta.dirname,
    entryPoints: ["src/index.ts"],
    banner: { js: "// Built from kernelspec/highlighting by `npm run build`." },
    bundle: true,
    minify: true,
    target: "es2020",
    write: false,
  });
  const bundle = outputFiles.map(({ text }) => text).join("");
  // JupyterLab lets browsers cache the bundle for good, so its name must change with its content.
  const load = `static/remoteEntry.${createHash("sha256").update(bundle).digest("hex").slice(0, 16)}.js`;
  const jupyterlab = { extension: true, _build: { load, extension: "./extension" } };
  return { [load]: bundle, "package.json": `${JSON.stringify({ name, version, description, jupyterlab }, null, 2)}\n` };
}

function isUpToDate(files: Record<string, string>): boolean {
  const matches = ([path, text]: [string, string]): boolean =>
    existsSync(join(target, path)) && readFileSync(join(target, path), "utf8") === text;
  return Object.entries(files).every(matches) && readdirSync(join(target, "static")).length === 1;
}

function write(files: Record<string, string>): void {
  rmSync(target, { recursive: true, force: true });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(target, path)), { recursive: true });
    writeFileSync(join(target, path), text);
  }
}

if (!process.argv.includes("--check")) {
  write(extensionFiles());
} else if (!isUpToDate(extensionFiles())) {
  console.error("The built extension is out of date: run `npm run build` in kernelspec/highlighting.");
  process.exitCode = 1;
}
