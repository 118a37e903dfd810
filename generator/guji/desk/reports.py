"""The report that the desk's button makes. Each is kept in a folder of its own."""

import datetime
import io
import zipfile
from pathlib import Path

from guji.decisions.store import data_folder
from guji.desk.delivery import OpenDelivery
from guji.errors import GujiError
from guji.library.survey import survey
from guji.messages import Language, phrase
from guji.model.addresses import safe_name


def reports_folder() -> Path:
    return data_folder() / "reports"


def write_desk_report(delivery: OpenDelivery, language: Language) -> Path:
    from guji.checks.report import write_report  # slow to load

    report, findings = delivery.judge()
    # Or the manifest would vouch for files that were never checked.
    if survey(delivery.sources).stamp != delivery.surveyed:
        raise GujiError(phrase("desk.sources_changed"))
    now = datetime.datetime.now()
    folder = reports_folder() / f"{now:%Y%m%d-%H%M%S}-{safe_name(delivery.name)}"
    write_report(
        report, findings, folder, delivery.sources, delivery.settings, language, delivery.executor
    )
    return folder


def zipped(folder: Path) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(folder.rglob("*")):
            archive.write(path, path.relative_to(folder))
    return content.getvalue()
