"""Choosing the few scans that are worth comparing with one, by their signatures."""

from collections.abc import Sequence

import numpy as np

from guji.checks.pictures.scan import Scan

MOST_CONSIDERED = 600  # scans nearest in the delivery whose signatures are looked at


def lookalikes(scan: Scan, others: Sequence[Scan], count: int, least: float) -> list[Scan]:
    """At most `count` of the others whose signature is at least this alike, the best first."""
    owners = [other for other in others for _ in other.signatures]
    if not owners:
        return []
    table = np.array([each for other in others for each in other.signatures], dtype=np.float32)
    likeness = (table @ np.array(scan.signatures, dtype=np.float32).T).max(axis=1)
    best = (owners[at] for at in np.argsort(-likeness)[: 2 * count] if likeness[at] >= least)
    return list(dict.fromkeys(best))[:count]
