// Loading the index, piece by piece. docs/search-index.md describes its files.
"use strict";

const INDEX = { format: 2, manifest: "search/index.js", breakCode: 0 };

/**
 * @typedef {[start: number, end: number]} Span
 * @typedef {[name: string, title: string, chunks: Span]} IndexedVolume
 * @typedef {{id: string, title: string, parent: string, year: number | null, classes: string[][],
 *   volumes: IndexedVolume[], record: Span, contents: Span, segment: number}} IndexedBook
 * @typedef {{id: string, chunks: [string, number, number][], shards: number[]}} SegmentData
 * @typedef {[entry: number, level: number, title: string, main: number, notes: number]} OutlineEntry
 */

const loadChunk = remembered(96, (/** @type {string} */ digest) =>
  loadPiece(
    `search/text/${digest[0]}/${digest}.js`,
    async (v) => new TextChunk(await unpackJson(v)),
  ),
);

const loadShard = remembered(512, (/** @type {string} */ uri) =>
  loadPiece(uri, (/** @type {{codes: number[], sizes: number[], data: string}} */ shard) => {
    const bytes = base64Bytes(shard.data);
    if (bytes.length !== shard.sizes.reduce((sum, size) => sum + size, 0)) throw new RangeError();
    return { ...shard, bytes };
  }),
);

class SegmentIndex {
  /**
   * @param {SearchIndex} index
   * @param {SegmentData} data
   * @param {IndexedBook[]} books
   */
  constructor(index, data, books) {
    this.index = index;
    this.data = data;
    this.id = data.id;
    this.books = books;
    let position = 0;
    /** For each stream, where each chunk starts, and then where the stream ends. */
    this.starts = [1, 2].map((stream) => [
      position,
      ...data.chunks.map((chunk) => (position += Number(chunk[stream]))),
    ]);
    this.length = position;
    this.outline = remembered(4, async (/** @type {IndexedBook} */ book) => {
      const uri = this.uri(`outline-${books.indexOf(book)}`);
      return /** @type {OutlineEntry[]} */ (
        book.volumes.length ? await loadPiece(uri, unpackJson) : []
      );
    });
    this.breaks = remembered(1, (/** @type {void} */ _) =>
      this.positions(INDEX.breakCode, INDEX.breakCode),
    );
    this.leafStarts = remembered(1, (/** @type {void} */ _) =>
      loadPiece(this.uri("leaves"), (value) => runningSums(base64Bytes(value))),
    );
  }

  /** @param {string | number} piece */
  uri(piece) {
    return `search/${this.data.id}/${piece}.js`;
  }

  /**
   * @param {number} code
   * @param {number} key
   */
  async positions(code, key) {
    const number = Math.max(0, countBelow(this.data.shards, key + 1) - 1);
    const { codes, sizes, bytes } = await loadShard(this.uri(number));
    const at = codes.indexOf(code);
    if (at < 0) return new Int32Array(0);
    const start = sizes.slice(0, at).reduce((sum, size) => sum + size, 0);
    return runningSums(bytes.subarray(start, start + sizes[at]));
  }

  /**
   * Where each form stands.
   * @param {string} forms
   */
  characterPositions(forms) {
    return Promise.all(
      Array.from(forms, async (form) => {
        const key = Math.min(...Array.from(await this.index.forms(form), codeOf));
        return { form, positions: await this.positions(codeOf(form), key) };
      }),
    );
  }

  /** @param {number} number */
  chunk(number) {
    return loadChunk(this.data.chunks[number][0]);
  }

  /**
   * The chunks that hold these positions of a stream, each with its own part of them.
   * @param {number} stream
   * @param {number} from
   * @param {number} to
   */
  async slices(stream, from, to) {
    const starts = this.starts[stream];
    const limit = Math.min(to, starts[starts.length - 1]);
    const slices = [];
    for (let start = Math.max(from, starts[0]); start < limit;) {
      const number = countBelow(starts, start + 1) - 1;
      const end = Math.min(limit, starts[number + 1]);
      const chunk = await this.chunk(number);
      slices.push({ chunk, start: start - starts[number], end: end - starts[number] });
      start = end;
    }
    return slices;
  }

  /**
   * @param {number} stream
   * @param {number} from
   * @param {number} to
   */
  async text(stream, from, to) {
    const slices = await this.slices(stream, from, to);
    return slices.map(({ chunk, start, end }) => chunk.text(stream, start, end)).join("");
  }
}

class SearchIndex {
  static open() {
    return loadPiece(INDEX.manifest, (manifest) => {
      if (manifest.format !== INDEX.format) throw new RangeError();
      return new SearchIndex(manifest);
    });
  }

  /** @param {{forms: string, segments: SegmentData[], books: IndexedBook[]}} manifest */
  constructor({ forms, segments, books }) {
    this.books = new Map(books.map((book) => [book.id, book]));
    this.segments = segments.map(
      (data, number) =>
        new SegmentIndex(
          this,
          data,
          books.filter((book) => book.segment === number),
        ),
    );
    this.variants = forms;
  }

  /**
   * A typed character, and then the other forms that it finds.
   * @param {string} character
   */
  async forms(character) {
    return variantLine(this.variants, character);
  }
}
