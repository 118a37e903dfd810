"""Search in Chromium, beside Pagefind: is it right, how soon, and for how many bytes."""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from urllib.parse import quote

import guji
from benchmarks import text_peer
from benchmarks.browser import Server, answer, chromium, cold_page
from benchmarks.line import LineServer
from benchmarks.measure import MEGABYTE, Bench, Row
from benchmarks.plain_text import Place, PlainText
from benchmarks.stopwatch import Stopwatch
from guji.variants.settings import VariantSettings
from guji.variants.table import variant_table

PHRASES = 30
KNOWN = ("之", "天下", "王安石", "諸葛亮", "白馬非馬", "高祖", "髙祖", "會稽", "㑹稽")
# Its pieces are too common to look up in the text, and its characters have the longest lists.
COMMON_PASSAGE = "以為天下之人不可以不知其所以然也"
_ALL_HITS = """async (search) => {
  const results = await SearchResults.of(await SearchIndex.open(), readRequest(search));
  const places = [];
  for await (const located of results.scan(() => {})) {
    for (const { group, chunk, place } of located) {
      places.push([group.book.id, group.volume, chunk.leaves[chunk.locate(place).leaf][0]]);
    }
  }
  return JSON.stringify(places);
}"""


class Tally:
    def __init__(self) -> None:
        self.times: list[float] = []
        self.sizes: list[int] = []
        self.requests: list[int] = []
        self.right = self.found = self.wanted = 0

    def add(self, found: Counter[Place], wanted: Counter[Place]) -> None:
        self.right += (found & wanted).total()
        self.found += found.total()
        self.wanted += wanted.total()

    @property
    def accuracy(self) -> str:
        recall, precision = self.right / self.wanted, self.right / max(1, self.found)
        return f"recall {recall:.1%}, precision {precision:.1%}"

    @property
    def speed(self) -> str:
        loaded = f"{median(self.sizes) / MEGABYTE:.2f} MB in {median(self.requests):.0f} requests"
        return f"median {median(self.times):,.0f} ms, {loaded}"


def _timed(watch: Stopwatch, server: Server, query: str, tally: Tally, more: str = "") -> list[str]:
    server.sent.clear()
    answered = watch.answer(f"{server.root}search.html?q={quote(query)}{more}")
    tally.times.append(answered.milliseconds)
    tally.sizes.append(sum(server.sent))
    tally.requests.append(len(server.sent))
    return answered.found


def on_slow_line(watch: Stopwatch, site: Path, queries: list[str]) -> Tally:
    tally = Tally()
    with LineServer(site) as server:
        for query in queries:
            _timed(watch, server, query, tally)
    return tally


def slow_line(bench: Bench) -> Iterator[Row]:
    site, peer_site = bench.built("corpus"), text_peer.indexed(bench)
    own, peer = Tally(), Tally()
    with Stopwatch() as watch, LineServer(site) as server, LineServer(peer_site) as peer_server:
        for phrase in PlainText(bench.packages / "corpus").random_phrases(PHRASES):
            _timed(watch, server, phrase, own)
            _timed(watch, peer_server, f'"{phrase}"', peer)
    beside, ratio = f"Pagefind, quoted: {peer.speed}", median(own.times) / median(peer.times)
    yield Row("A phrase, on a slow line", own.speed, beside, ratio, 0.4)


def fuzzy(bench: Bench) -> Iterator[Row]:
    site, plain = bench.built("corpus"), PlainText(bench.packages / "corpus")
    quotations = plain.random_quotations(PHRASES, 16)
    address = f"{site.as_uri()}/search.html?q="
    line = Tally()
    with Stopwatch() as watch, LineServer(site) as server:
        times = [
            watch.answer(f"{address}{quotation}&fuzzy=2").milliseconds for quotation in quotations
        ]
        exact = [watch.answer(address + text).milliseconds for text in quotations]
        common = watch.answer(f"{address}{COMMON_PASSAGE}&fuzzy=2").milliseconds
        for quotation in quotations:
            _timed(watch, server, quotation, line, "&fuzzy=2")
    found = sum(guji.search(text, site, fuzzy=2, limit=0).total > 0 for text in quotations)
    figure = f"median {median(times):.0f} ms, at most {max(times):.0f} ms"
    yield Row(
        "16 characters within two edits, from file://",
        f"{figure}; {found} of {len(quotations)} found",
        f"as phrases: median {median(exact):.0f} ms",
        median(times) / median(exact),
    )
    yield Row("The same, of the commonest characters", f"{common:.0f} ms")
    yield Row("16 characters within two edits, on a slow line", line.speed)


def search(bench: Bench) -> Iterator[Row]:
    site, peer_site = bench.built("corpus"), text_peer.indexed(bench)
    plain = PlainText(bench.packages / "corpus")
    phrases, variants = plain.random_phrases(PHRASES), variant_table(VariantSettings())
    own, local = Tally(), Tally()
    peers = {"unquoted": Tally(), "quoted": Tally()}
    address = f"{site.as_uri()}/search.html"
    with Stopwatch() as watch, Server(site) as server, Server(peer_site) as peer_server:
        for phrase in phrases:
            _timed(watch, server, phrase, own)
            local.times.append(watch.answer(f"{address}?q={phrase}").milliseconds)
            leaves = Counter(plain.hits(list(phrase)).keys())
            for name, query in (("unquoted", phrase), ("quoted", f'"{phrase}"')):
                results = _timed(watch, peer_server, query, peers[name])
                peers[name].add(Counter(text_peer.place_of(peer_site, r) for r in results), leaves)
    with chromium() as browser, cold_page(browser) as page:
        page.goto(address)
        for phrase in phrases:
            for flag, forms in (
                ("1", list(phrase)),
                ("0", [c + variants.get(c, "") for c in phrase]),
            ):
                places = json.loads(page.evaluate(_ALL_HITS, f"q={quote(phrase)}&exact={flag}"))
                own.add(Counter(map(tuple, places)), plain.hits(forms))
        totals = [answer(page, f"{address}?q={word}&exact=1")[1] for word in KNOWN]
        last = answer(page, f"{address}?q=之&exact=1&page=99999")[0], page.evaluate("longest")
        ordered = (
            answer(page, f"{address}?q=之&exact=1&sort=right")[0],
            page.evaluate("longest"),
        )
    for name, peer in peers.items():
        figure, beside = (
            f"{own.speed}; {own.accuracy}",
            f"Pagefind, {name}: {peer.speed}; {peer.accuracy}",
        )
        yield Row(
            "A phrase, over HTTP", figure, beside, median(own.times) / median(peer.times), 1 / 2
        )
    yield Row("A phrase, from file://", f"median {median(local.times):.0f} ms")
    exact = sum(
        total == plain.hits(list(word)).total() for word, total in zip(KNOWN, totals, strict=True)
    )
    listed = ", ".join(f"{word} {total:,}" for word, total in zip(KNOWN, totals, strict=True))
    yield Row("Exact totals, from file://", listed, f"a plain scan: {exact} of {len(KNOWN)} equal")
    for what, (milliseconds, busy) in (("last page", last), ("ordered by what follows", ordered)):
        yield Row(f"之, {what}", f"{milliseconds:,.0f} ms; longest pause {busy:.0f} ms")
