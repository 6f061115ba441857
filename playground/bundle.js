// Writes the playground's page, script and style into a folder: node bundle.js FOLDER

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const outdir = resolve(process.argv[2]);

const { metafile } = buildSync({
  absWorkingDir: here,
  entryPoints: ["web/playground.js", "web/playground.css", "web/worker.js"],
  outdir,
  bundle: true,
  minify: true,
  metafile: true,
});
copyFileSync(join(here, "web/index.html"), join(outdir, "index.html"));

// The packages in the bundle ask that their notices go with every copy.
const packages = new Set(Object.keys(metafile.inputs).flatMap((file) => file.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
const notice = (folder) => `${folder.replace("node_modules/", "")}\n\n${readFileSync(join(here, folder, "LICENSE"), "utf8")}`;
writeFileSync(join(outdir, "licences.txt"), [...packages].sort().map(notice).join("\n\n"));
