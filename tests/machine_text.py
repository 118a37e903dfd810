"""Builds in which some leaves pass for read by machine."""

from msgspec.structs import replace

from guji.fulltext import chunks
from guji.work import executor


def mark_machine_text(patch, is_by_machine):
    """Also keeps the build in this process, where the test's other patches hold."""
    write = chunks.write_volume_chunks

    def write_marked(writer, leaves, **options):
        marked = [replace(leaf, by_machine=is_by_machine(leaf.name)) for leaf in leaves]
        return write(writer, marked, **options)

    patch.setattr(chunks, "write_volume_chunks", write_marked)
    patch.setattr(executor, "LocalExecutor", lambda slots: executor.InThisProcess())
