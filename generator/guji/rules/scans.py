"""Faults that show when a scan is decoded. Clauses are the delivery handbook's."""

from guji.model.findings import Rule

UNKNOWN_FORMAT = Rule(
    id="scan-format", clause="12.2", rate="integrity", in_build="error", opens_scans=True
)
TRUNCATED = Rule(
    id="scan-truncated", clause="9.3.2", rate="integrity", in_build="error", opens_scans=True
)
DAMAGED = Rule(
    id="scan-damaged", clause="9.3.1", rate="integrity", in_build="error", opens_scans=True
)
PASSWORD = Rule(
    id="pdf-password", clause="9.3.1", rate="integrity", in_build="error", opens_scans=True
)
TOO_MANY_PIXELS = Rule(id="scan-pixels", rate="integrity", in_build="error", opens_scans=True)
MANY_PAGES = Rule(
    id="scan-pages", clause="5.4.2.2", rate="technical", in_build="warning", opens_scans=True
)
BAD_PROFILE = Rule(
    id="scan-profile",
    clause="5.3.3",
    rate="technical",
    severity="warning",
    in_build="warning",
    opens_scans=True,
)
BAD_LAYER = Rule(
    id="pdf-text-unreadable",
    clause="5.4.2.4",
    rate="technical",
    in_build="warning",
    opens_scans=True,
)
DECODER_LOST = Rule(
    id="scan-stops-decoder", clause="12.2(5)", rate="integrity", in_build="error", opens_scans=True
)
LAYER_ORDER = Rule(
    id="pdf-text-order",
    clause="5.4.2.4",
    rate="technical",
    severity="warning",
    in_build="warning",
    opens_scans=True,
)
