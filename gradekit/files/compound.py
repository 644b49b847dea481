"""Microsoft's compound files: old workbooks and documents, and new ones that are encrypted."""

import io

from gradekit.core.messages import InputError, Message

SIGNATURE = b"\xd0\xcf\x11\xe0"
_BUILT_IN_PASSWORD = "VelvetSweatshop"
"""Excel encrypts a workbook with it when only its structure is protected, and asks for nothing."""
_STREAMS = {
    "encryptedpackage": "encrypted",
    "workbook": "xls",
    "book": "xls",
    "worddocument": "doc",
}


def content_of(data: bytes) -> str | None:
    """«encrypted», «xls» or «doc», by the streams at the top: an embedded object has its own."""
    import olefile

    try:
        with olefile.OleFileIO(io.BytesIO(data)) as container:
            names = {path[0].casefold() for path in container.listdir() if len(path) == 1}
    # Excel opens files whose directory is faulty, and so may the readers.
    except Exception:
        return "encrypted" if "EncryptedPackage".encode("utf-16-le") in data else "xls"
    return next((kind for name, kind in _STREAMS.items() if name in names), None)


def decrypted(file: str, data: bytes) -> bytes:
    import msoffcrypto

    try:
        document = msoffcrypto.OfficeFile(io.BytesIO(data))
        document.load_key(password=_BUILT_IN_PASSWORD)
        document.decrypt(plain := io.BytesIO())
    except Exception as error:
        raise InputError(Message("kind.protected", file=file)) from error
    return plain.getvalue()
