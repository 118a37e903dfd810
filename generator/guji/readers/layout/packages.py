from typing import NamedTuple

from guji.readers.folders import Folder, Listing


class LayoutPackage(NamedTuple):
    folder: Folder


def layout_package(folder: Folder, listing: Listing) -> LayoutPackage | None:
    return None
