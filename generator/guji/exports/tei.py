"""A book as TEI P5, with divisions, leaf breaks and notes."""

from html import escape
from itertools import groupby

from guji.exports.job import Export
from guji.exports.sections import cut_at_headings
from guji.model.record import display_value
from guji.model.text import Run, xml_safe


def _run(run: Run) -> str:
    if run.kind != "text":
        return f"<gap><desc>{escape(run.text)}</desc></gap>" if run.text else ""
    text = escape(run.text).replace("\n", "<lb/>" if run.note else "</p>\n<p>")
    return f'<g n="{escape(run.description)}">{text}</g>' if run.description else text


def write_tei(job: Export) -> None:
    book, levels = job.book, [0]
    parts = ["<div><p>"]
    for volume, leaves in job.volumes:
        parts.append(f'<milestone unit="volume" n="{escape(volume.name)}"/>')
        for leaf in leaves:
            parts.append(f'<pb n="{escape(leaf.name)}"/>')
            for note, pieces in groupby(
                cut_at_headings(leaf), lambda p: isinstance(p, Run) and p.note
            ):
                parts.append('<note place="inline">' * note)
                for piece in pieces:
                    if isinstance(piece, Run):
                        parts.append(_run(piece))
                        continue
                    kept = [level for level in levels if level < piece.level]
                    closing = "</div>" * (len(levels) - len(kept))
                    levels = [*kept, piece.level]
                    parts.append(f'</p>{closing}\n<div n="{escape(piece.title)}"><p>')
                parts.append("</note>" * note)
    body = f"{''.join(parts)}</p>{'</div>' * len(levels)}"
    body = body.replace('<note place="inline"></note>', "").replace("<p></p>", "")
    authors = "".join(f"<author>{escape(display_value(p))}</author>" for p in book.record.people)
    facts = "".join(
        f'<note n="{escape(field.name)}">{escape(display_value(field))}</note>'
        for field in book.record.fields
    )
    document = (
        '<?xml version="1.0" encoding="utf-8"?>\n<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="lzh">\n'
        f"<teiHeader><fileDesc><titleStmt><title>{escape(book.title)}</title>{authors}</titleStmt>"
        f"<publicationStmt><p>{escape(book.id)}</p></publicationStmt>"
        f"<sourceDesc><bibl>{facts}</bibl></sourceDesc></fileDesc></teiHeader>\n"
        f"<text><body>{body}</body></text></TEI>\n"
    )
    job.writer.write(f"{job.stem}.tei.xml", xml_safe(document))
