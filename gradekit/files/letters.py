"""What is attached to a saved e-mail."""

import email
import email.policy
from typing import IO

from gradekit.core.messages import InputError, Message
from gradekit.files.cells import MOST_BYTES


def attachments(file: str, stream: IO[bytes]) -> tuple[float, list[tuple[str, bytes]]]:
    """When it was sent, and each attachment, as if in a folder named for the sender."""
    data = stream.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise InputError(Message("limit.bytes", file=file, limit=MOST_BYTES >> 20))
    letter = email.message_from_bytes(data, policy=email.policy.default)
    sent = getattr(letter["date"], "datetime", None)
    parts = ((part.get_filename(), part.get_payload(decode=True)) for part in letter.walk())
    senders = (each.display_name for each in getattr(letter["from"], "addresses", ()))
    folder = "".join(f"{name}/" for name in senders if name)
    attached = [
        (folder + name, content) for name, content in parts if name and isinstance(content, bytes)
    ]
    if not attached:
        raise InputError(Message("kind.letter", file=file))
    return sent.timestamp() if sent else 0.0, attached
