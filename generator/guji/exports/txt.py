"""A book as one text file, in a delivery's conventions."""

from guji.exports.job import Export
from guji.model.text import as_delivered


def write_txt(job: Export) -> None:
    lines = [
        f"[={volume.name}/{leaf.name}=]\n{as_delivered(leaf.runs)}"
        for volume, leaves in job.volumes
        for leaf in leaves
        if leaf.runs is not None
    ]
    if lines:
        job.writer.write_lines(f"{job.stem}.txt", [job.book.title, *lines])
