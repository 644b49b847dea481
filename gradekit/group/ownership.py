"""Whose a file is: by Moodle's number, its name and folders, and the signature inside."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import field, replace
from itertools import pairwise
from pathlib import PurePosixPath

from gradekit.core.messages import Message
from gradekit.core.people import Student, tidy
from gradekit.files.archives import SUFFIXES
from gradekit.group import names
from gradekit.group.directory import Directory, Fit, code_key
from gradekit.group.moodle import PREFIX, Sender, sender_of
from gradekit.group.roster import Roster, RosterEntry
from gradekit.records import record

_BOOK = re.compile(r"(?<!\d)(?!20[23]\d[01]\d[0-3]\d)\d{5,12}(?!\d)")


@record
class Clues:
    file: str
    signature: Student = field(default_factory=Student)
    lines: Sequence[str] = ()
    """Its first texts, where a name may stand with no label."""
    variant: str | None = None
    shared_folders: Collection[str] = ()
    """They hold several students' files, so their names say who passed those on."""


@record
class Claim:
    student: Student
    """With the surname first."""
    owner: RosterEntry | None = None
    others: tuple[RosterEntry, ...] = ()
    """Whose else it may be."""
    doubt: Message | None = None
    """A file in doubt never displaces one that is not."""
    is_order_sure: bool = True
    is_signed: bool = False
    named_for: str = ""
    """With no roster: another surname than the signature's in the file's name."""


def path_parts(file: str) -> list[str]:
    """The file's name and its folders, the nearest first, less what Moodle put there."""
    path = PurePosixPath(PREFIX.sub("", tidy(file)))
    folders = (re.sub("|".join(SUFFIXES) + "$", "", part) for part in path.parent.parts[::-1])
    return [path.stem, *(folder for folder in folders if folder != "/")]


def shared_folders(roster: Roster, files: Iterable[str]) -> frozenset[str]:
    """The names of the folders whose files and subfolders are called after several students."""
    named: dict[str, set[RosterEntry]] = defaultdict(set)
    for file in files:
        for inner, folder in pairwise(path_parts(file)):
            fit = roster.directory.find_in(inner)
            named[folder].update(fit.people if fit.is_sure and len(fit.people) == 1 else ())
    return frozenset(folder for folder, people in named.items() if len(people) > 2)


def claim_alone(clues: Clues) -> Claim:
    """With no roster to go by."""
    sender, in_path, signature = sender_of(clues.file), student_in_path(clues.file), clues.signature
    hints = [word.key for word in names.words_in(path_parts(clues.file)[0])]
    name, is_sure = names.surname_first(signature.name, hints)
    signed = replace(signature, name=name)
    if not (sender and sender.is_named):
        stranger = _stranger(clues.file, name) if name else ""
        student = signed.completed_by(in_path)
        return Claim(student, is_order_sure=is_sure, is_signed=bool(name), named_for=stranger)
    if name and is_named_in(signed, sender.name):
        fuller = name if len(name) >= len(sender.name) else _sent_by(sender, [signed.surname])[0]
        return Claim(replace(signed, name=fuller).completed_by(in_path), is_signed=True)
    name, is_sure = _sent_by(sender, [path_parts(clues.file)[0]])
    doubt = Message("owner.other_signature", file=clues.file, name=signed.name)
    student = Student(name).completed_by(Student() if signed.name else signed).completed_by(in_path)
    return Claim(student, None, (), doubt if signed.name else None, is_sure, is_signed=True)


def _sent_by(sender: Sender, hints: Sequence[str]) -> tuple[str, bool]:
    keys = [word.key for hint in hints for word in names.words_in(hint)]
    return names.surname_first(sender.name, keys, from_moodle=True)


def is_named_in(student: Student, text: str) -> bool:
    directory = Directory[int]()
    directory.add(0, student)
    return bool(directory.find_in(text).people)


def _stranger(file: str, name: str) -> str:
    """A surname in the file's own name, if none of this person's stands there."""
    stem = path_parts(file)[0]
    found = (
        w.text for w in names.words_in(stem) if names.looks_like_surname(w) and w.text.istitle()
    )
    surname = next(found, "")
    return "" if not surname or is_named_in(Student(name), stem) else surname


def student_in_path(file: str) -> Student:
    """
    >>> student_in_path("сдано/курсовая_Петров_012345.xlsx")
    Student(name='Петров', record_book='012345', group='')
    >>> student_in_path("Иван Петров/Эскиз.xlsx").name
    'Петров Иван'
    """
    parts = path_parts(file)
    book = next((match[0] for match in map(_BOOK.search, parts) if match), "")
    for part in parts:
        words = names.words_in(part)
        for at, word in enumerate(words):
            if names.looks_like_surname(word) and not names.is_patronymic(word.key):
                double = re.search(rf"{word.text}-[A-ZА-ЯЁ][^\W\d_]{{2,}}", part)
                near = (*words[max(at - 1, 0) : at], *words[at + 1 : at + 3])
                rest = [
                    f"{each.text}." if each.is_initial else each.text
                    for each in near
                    if (each.is_initial and each.is_firm)
                    or names.is_given(each.key)
                    or names.is_patronymic(each.key)
                ]
                return Student(" ".join([double[0] if double else word.text, *rest]), book)
    # An archive's name is likelier to be a person's than its members' names are.
    is_packed = any(f"{suffix}/" in file.lower() for suffix in SUFFIXES)
    for part in parts[::-1] if is_packed else parts:
        own = [w.text for w in names.words_in(part) if not names.is_common(w.key, by_stem=True)]
        if any(len(word) > 1 and (word[0].isupper() or book or not word.isascii()) for word in own):
            return Student(names.surname_first(" ".join(own))[0], book)
    return Student("", book)


def claim_on(
    roster: Roster, clues: Clues, variants_of: Callable[[RosterEntry], Collection[str]]
) -> Claim:
    """`variants_of` gives the variants that a student on the roster may have."""
    sender = sender_of(clues.file)
    sent, signed = _by_sender(roster, sender), _by_signature(roster, clues)
    # Whoever is not on the roster calls a file by their own surname, not by a namesake's.
    outsider = Student() if sent.people or signed.people else _outsider(clues, sender)
    in_path = [
        fit
        for part in path_parts(clues.file)
        if part not in clues.shared_folders
        if (fit := roster.directory.find_in(part)).is_full
        or not (fit.people and outsider.name and is_named_in(outsider, part))
    ]
    fits = [fit for fit in (sent, *in_path, signed) if fit.people]
    if not fits:
        return claim_alone(clues)
    lead = next((fit for fit in fits if fit.is_sure or fit is sent), fits[0])
    people, agreeing, dissent = set(lead.people), [], []
    for fit in fits:
        if people.isdisjoint(fit.people):
            dissent += [fit] * fit.is_sure
        else:
            people.intersection_update(fit.people)
            agreeing.append(fit)

    def has_its_variant(entries: Iterable[RosterEntry]) -> bool:
        return any(clues.variant in variants_of(entry) for entry in entries)

    # A folder may be named for whoever passed the works on.
    if lead is not sent and signed in agreeing:
        dissent = []
    elif lead is not sent and has_its_variant(people):
        dissent = [fit for fit in dissent if fit is signed or has_its_variant(fit.people)]
    chosen = _narrowed(roster, [p for p in lead.people if p in people], clues, variants_of)
    others = tuple(dict.fromkeys(person for fit in dissent for person in fit.people))
    if len(chosen) > 1:
        return replace(claim_alone(clues), others=(*chosen, *others), doubt=None)
    (owner,) = chosen
    is_sure = len(agreeing) > 1 or lead.is_sure or clues.variant in variants_of(owner)
    doubt = _doubt(clues, owner, others, is_sure=is_sure, is_signed=signed in agreeing, sent=sent)
    is_own = signed in agreeing or not (clues.signature.name and owner.student.name)
    return claim_for(owner, clues if is_own else Clues(clues.file), others, doubt)


def claim_for(
    owner: RosterEntry,
    clues: Clues,
    others: tuple[RosterEntry, ...] = (),
    doubt: Message | None = None,
) -> Claim:
    """The roster's student, completed by what the file says."""
    student, is_sure, alone = owner.student, owner.is_order_sure, claim_alone(clues)
    if not is_sure:
        hints = [word.key for word in names.words_in(clues.signature.surname)]
        hints = hints or [word.key for word in names.words_in(path_parts(clues.file)[0])]
        name, is_sure = names.surname_first(student.name, hints)
        turned = names.turned(student.name)
        is_hinted = [names.name_key(each.split()[0]) in hints for each in (name, turned)]
        is_sure = is_hinted[0] != is_hinted[1]
        student = replace(student, name=turned if is_hinted == [False, True] else student.name)
    return Claim(student.completed_by(alone.student), owner, others, doubt, is_sure, is_signed=True)


def _by_sender(roster: Roster, sender: Sender | None) -> Fit[RosterEntry]:
    if sender is None or sender.is_team:
        return Fit()
    named = roster.directory.find(Student(sender.name)) if sender.is_named else Fit[RosterEntry]()
    numbered = roster.participants.get(sender.number)
    # A worksheet of another assignment numbers the same students otherwise.
    if numbered and (sender.is_hidden or not numbered.student.name or numbered in named.people):
        return Fit((numbered,), is_sure=True, is_full=True)
    return named


def _outsider(clues: Clues, sender: Sender | None) -> Student:
    """Who the sender or the signer is, if more than a surname says so."""
    name = _sent_by(sender, [])[0] if sender and sender.is_named else clues.signature.name
    return Student(names.surname_first(name)[0] if len(names.words_in(name)) > 1 else "")


def _by_signature(roster: Roster, clues: Clues) -> Fit[RosterEntry]:
    signed = roster.directory.find(clues.signature)
    if signed.people or clues.signature.name:
        return signed
    lines = (line for line in clues.lines if not names.says("staff", line))
    fits = [fit for fit in map(roster.directory.find_in, lines) if fit.is_full]
    return fits[0] if len({fit.people for fit in fits}) == 1 else Fit()


def _narrowed(
    roster: Roster,
    people: list[RosterEntry],
    clues: Clues,
    variants_of: Callable[[RosterEntry], Collection[str]],
) -> list[RosterEntry]:
    """Namesakes are told apart by the whole path, then by their groups and their variants."""
    if len(people) > 1:
        whole = roster.directory.find_in(" ".join(path_parts(clues.file)[::-1]))
        people = [p for p in people if whole.is_full and p in whole.people] or people
        said = [code_key(text) for text in (clues.signature.group, *path_parts(clues.file))]
        groups = {person: code_key(person.student.group) for person in people}
        people = [p for p in people if groups[p] and any(groups[p] in s for s in said)] or people
    variant = clues.variant
    if variant and len(people) > 1 and len({code_key(p.student.surname) for p in people}) == 1:
        # One whose variant is not known may have this one too.
        people = [p for p in people if variant in (variants_of(p) or [variant])] or people
    return people


def _doubt(
    clues: Clues,
    owner: RosterEntry,
    others: Sequence[RosterEntry],
    *,
    is_sure: bool,
    is_signed: bool,
    sent: Fit[RosterEntry],
) -> Message | None:
    file, name, sender = clues.file, owner.student.name, sender_of(clues.file)
    if others:
        named = tuple(other.student.name for other in others)
        return Message("owner.disputed", file=file, name=name, others=named)
    if clues.signature.name and name and not is_signed:
        return Message("owner.other_signature", file=file, name=clues.signature.name)
    if sender and sender.is_named and not sent.people:
        return Message("owner.other_name", file=file, name=name, other=sender.name)
    known = f"{name} {owner.other_surnames}"
    stranger = name and not sent.people and _stranger(file, name)
    if stranger and stranger not in known and not is_named_in(Student(owner.other_surnames), file):
        return Message("owner.other_name", file=file, name=name, other=stranger)
    return None if is_sure else Message("owner.guessed", file=file, name=name)
