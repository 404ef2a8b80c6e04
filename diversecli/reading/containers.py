"""Zip archives of one file, and Excel workbooks, which are zip archives too."""

from __future__ import annotations

import reprlib
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, TYPE_CHECKING

from diversecli.model.clock import Stopped
from diversecli.reading.request import Request
from diversecli.reading.stored import CHUNK, check_size, spooled
from diversecli.reading.unreadable import Unreadable

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

_MAX_LAYERS = 2
"""A workbook may have been zipped."""


def contents(stream: IO[bytes], name: str, request: Request, stack: ExitStack) -> tuple[IO[bytes], str]:
    """The file that the stream holds, and its name. A workbook holds its first sheet as CSV."""
    for _ in range(_MAX_LAYERS):
        stream.seek(0)
        if stream.read(4) not in (b"PK\3\4", b"PK\5\6"):
            break
        from zipfile import ZipFile

        from diversecli.reading.workbooks import first_sheet

        try:
            with ZipFile(stream) as archive:
                members = _members(archive)
                if "xl/workbook.xml" in archive.namelist():
                    chunks, name = first_sheet(archive, stream, request), "sheet.csv"
                else:
                    chunks, name = _chunks(archive, _only(members), request), members[0].filename
                stream = spooled(chunks, stack)
        except (Unreadable, MemoryError, Stopped):
            raise
        except Exception as error:  # the libraries raise all kinds for damaged data
            cause = f"the zip archive or workbook is damaged or cut off ({reprlib.repr(str(error))})"
            raise Unreadable(f"{cause}: get a new copy, or save the sheet as CSV") from None
    return stream, name


def _members(archive: ZipFile) -> list[ZipInfo]:
    """Without folders, and what macOS adds."""
    from zipfile import ZIP_DEFLATED, ZIP_STORED

    members = archive.infolist()
    check_size(sum(member.file_size for member in members))
    # For other methods, zipfile unpacks any amount in one step.
    if any(each.flag_bits & 1 or each.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for each in members):
        raise Unreadable("the zip archive has a password or an unusual compression: unpack it first")
    return [
        member
        for member in members
        if not member.filename.endswith(("/", ".DS_Store")) and not member.filename.startswith("__MACOSX/")
    ]


def _only(members: list[ZipInfo]) -> ZipInfo:
    names = [member.filename for member in members]
    if "content.xml" in names or "xl/workbook.bin" in names:
        raise Unreadable("this kind of spreadsheet is not read: save the sheet as CSV or .xlsx")
    if len(names) != 1:
        raise Unreadable(
            f"the zip archive holds {len(names):,} files, {reprlib.repr(names)}: unpack it, and name one"
        )
    return members[0]


def _chunks(archive: ZipFile, member: ZipInfo, request: Request) -> Iterator[bytes]:
    with archive.open(member) as stream:
        while chunk := stream.read(CHUNK):
            request.clock.check()
            yield chunk
