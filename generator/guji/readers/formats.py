"""The input formats. To add one, write a `Reader` and list it here."""

from guji.readers.delivery_packages import DeliveryReader
from guji.readers.layout.reader import LayoutReader
from guji.readers.reader import Reader
from guji.readers.records.reader import RecordReader

# In the order in which they may claim a folder or a file.
READERS: tuple[type[Reader], ...] = (
    LayoutReader,
    DeliveryReader,
    RecordReader,
)
