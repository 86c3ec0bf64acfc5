// Reads the layers that layers.py packs.

const ARRAYS = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};
const decoder = new TextDecoder();
const aligned = (offset) => Math.ceil(offset / 8) * 8;

/** A layer's facts and arrays, as the properties of one object. */
export async function unpack(bytes) {
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();
  const length = new DataView(buffer).getUint32(0, true);
  const { facts, arrays } = JSON.parse(decoder.decode(new Uint8Array(buffer, 4, length)));
  let offset = aligned(4 + length);
  for (const [name, type, count] of arrays) {
    facts[name] = new ARRAYS[type](buffer, offset, count);
    offset = aligned(offset + facts[name].byteLength);
  }
  return facts;
}

/** One text of a layer's column, which is empty if the layer lacks the column. */
export function textAt(layer, column, index) {
  const start = layer[`${column}Start`];
  if (!start) return "";
  return decoder.decode(layer[`${column}Bytes`].subarray(start[index], start[index + 1]));
}
