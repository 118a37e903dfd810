"""The reader that claims spreadsheets and XML outside every package."""

from guji.model.settings import Settings
from guji.model.source import SourceFile
from guji.readers import workbook
from guji.readers.reader import Reader

SUFFIXES = (".xml", *workbook.SUFFIXES)


class RecordReader(Reader):
    """Its books are known last: they are the records that describe no other reader's book."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.documents: list[SourceFile] = []
        self.workbooks: list[SourceFile] = []

    def claim_file(self, file: SourceFile) -> bool:
        if file.suffix == ".xml":
            self.documents.append(file)
        elif file.suffix in workbook.SUFFIXES:
            self.workbooks.append(file)
        return file.suffix in SUFFIXES
