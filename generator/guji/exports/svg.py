"""The leaves of a 版式 book as standalone SVG files."""

import base64
import io
from functools import cache

from guji.exports.job import Export
from guji.images.decode import decode_scan
from guji.layout.svg import page_svg
from guji.model.addresses import leaf_stem
from guji.model.book import ScanSource, Volume
from guji.model.published import ShownLeaf
from guji.readers.layout.pages import file_key


def write_svg(job: Export) -> None:
    for volume, leaves in job.volumes:
        _write_volume(job, volume, leaves)


def _write_volume(job: Export, volume: Volume, leaves: list[ShownLeaf]) -> None:
    cutouts = {file_key(file.name): file for file in volume.cutouts}

    @cache
    def embedded(name: str) -> str:
        if name not in cutouts:
            return ""
        decoded, data = decode_scan(ScanSource(cutouts[name])), io.BytesIO()
        job.findings.extend(decoded.findings)
        if decoded.picture is None:
            return ""
        decoded.picture.save(data, "JPEG", quality=90)
        return f"data:image/jpeg;base64,{base64.b64encode(data.getvalue()).decode()}"

    for leaf in leaves:
        if leaf.page:
            drawing = page_svg(leaf.page, f"{job.book.title} {volume.title} {leaf.name}", embedded)
            job.writer.write(f"{job.stem}/{volume.name}/{leaf_stem(leaf.name)}.svg", drawing)
