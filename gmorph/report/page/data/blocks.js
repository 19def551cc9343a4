// The blocks that packing.py stowed in the page, or in a folder beside it.

import { byId, html } from "dom.js";

const { document } = globalThis;

const { folder } = document.body.dataset;
const arrived = new Map();
const unpacked = new Map();

globalThis.gmorphBlock = (name, text) => arrived.set(name, text);

/** A block that is absent, damaged or cut short. The message is the file that should hold it. */
export class MissingBlock extends Error {
  constructor(name) {
    super(folder ? `${folder}/${name}.js` : decodeURIComponent(location.pathname.split("/").pop()));
  }
}

/** A page that was opened from a file may run its neighbours as scripts, but not fetch them. */
function fromFolder(name) {
  const src = `${folder.split("/").map(encodeURIComponent).join("/")}/${name}.js`;
  return new Promise((resolve, reject) => {
    const settle = ({ target }) => {
      target.remove();
      if (arrived.has(name)) resolve(arrived.get(name));
      else reject();
      arrived.delete(name);
    };
    document.head.append(html("script", { src, load: settle, error: settle }));
  });
}

async function unpack(name, read) {
  const text = atob(byId(`block-${name}`)?.textContent ?? (folder && (await fromFolder(name))));
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return read(new Response(stream));
}

function once(name, read) {
  const refuse = () => Promise.reject(new MissingBlock(name));
  if (!unpacked.has(name)) unpacked.set(name, unpack(name, read).catch(refuse));
  return unpacked.get(name);
}

export const jsonBlock = (name) => once(name, (block) => block.json());

/** With any other length, its numbers would be absent or those of other pairs. */
export async function binaryBlock(name, bytes) {
  const block = await once(name, (whole) => whole.arrayBuffer());
  if (block.byteLength !== bytes) throw new MissingBlock(name);
  return block;
}
