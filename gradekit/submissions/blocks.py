"""The answers of one sheet, gathered by section."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace

from gradekit.core.messages import Message
from gradekit.submissions.answers import Block, Column, Value
from gradekit.submissions.cells import Place
from gradekit.submissions.sections import Headings
from gradekit.submissions.sheet import Sheet
from gradekit.submissions.standing import Standing
from gradekit.submissions.tables import Found, find_columns
from gradekit.submissions.values import find_values


@dataclass(frozen=True)
class SheetAnswers:
    blocks: list[Block]
    choices: list[Value]
    problems: list[Message]


@dataclass(frozen=True)
class _Item:
    answer: Column | Value
    place: Place
    section: int | None
    signature: Hashable
    """Equal for items that play one part in different sections."""
    shared_axis: Column | None = None


def read_sheet(sheet: Sheet) -> SheetAnswers:
    found = find_columns(sheet)
    found += _find_rows(sheet)
    sightings = find_values(sheet)
    headings = Headings(sheet, (each.place[0] for each in found))
    by_name = sheet.lexicon.meaning(sheet.grid.name).section
    # A copied sheet often keeps its old label. Where the two disagree, the numbers decide.
    in_doubt = (
        by_name is not None and len(headings.sections) == 1 and by_name not in headings.sections
    )

    def section_at(named: int | None, place: Place, span: tuple[int, int]) -> int | None:
        return named or (None if in_doubt else headings.over(place, span) or by_name)

    items = [
        _Item(
            each.column,
            each.place,
            section_at(each.section, each.place, each.table),
            _signature(each, found),
            each.shared_axis,
        )
        for each in found
    ]
    choices, problems = [], []
    for seen in sightings:
        compared = headings.heads_own_column(seen.place)
        value = seen.value(sheet, is_firm=compared or not seen.in_series)
        span = (seen.place[1] if compared else seen.label[1], seen.place[1])
        if isinstance(value, Message):
            problems += [value] if compared or not seen.in_series else []
        elif seen.quantity.shape == "choice":
            # A roller given beside each law is not yet the one chosen.
            beside_law = section_at(seen.section, seen.place, span) is not None
            is_final = (
                not beside_law or seen.quantity.key == sheet.lexicon.vocabulary.section_choice
            )
            choices.append(
                value if is_final else replace(value, standing=min(value.standing, Standing.DRAFT))
            )
        else:
            section = section_at(seen.section, seen.place, span)
            items.append(
                _Item(
                    value, seen.place, section, (value.key, value.standing) if value.firm else seen
                )
            )
    return SheetAnswers(list(_blocks(sheet, items)), choices, problems)


def _find_rows(sheet: Sheet) -> list[Found]:
    """Tables laid on their side, with a quantity to a row."""
    if not any(
        sheet.meaning(place).column
        and all(sheet.is_free_number((place[0], place[1] + step)) for step in range(2, 7))
        for place in sheet.texts
    ):
        return []
    turned = sheet.turned()
    found = find_columns(turned)
    sheet.taken.update(place[::-1] for place in turned.taken)
    return [
        Found(
            f.column,
            f.place[::-1],
            (f.place[0], f.place[0] + len(f.column.cells)),
            f.section,
            f.shared_axis,
        )
        for f in found
    ]


def _signature(each: Found, found: list[Found]) -> Hashable:
    """A column's key with its table's other keys: S stands in two tables of one section."""
    table = (each.place[0], each.table)
    keys = frozenset(f.column.keys for f in found if (f.place[0], f.table) == table)
    numbers = each.column.row_numbers
    return each.column.keys, each.column.header, keys, None if numbers is None else numbers[0]


def _blocks(sheet: Sheet, items: list[_Item]) -> Iterator[Block]:
    named: dict[int | None, list[_Item]] = defaultdict(list)
    for item in sorted(items, key=lambda item: item.place):
        named[item.section].append(item)
    unnamed = named.pop(None, [])
    groups = [*named.items(), *((None, group) for group in _repeats(unnamed))]
    for section, group in groups:
        columns = [item.answer for item in group if isinstance(item.answer, Column)]
        own_keys = {column.keys for column in columns}
        shared = {item.shared_axis.cells: item.shared_axis for item in group if item.shared_axis}
        # A table may lean on a neighbour that belongs to another section.
        columns += [axis for axis in shared.values() if axis.keys not in own_keys]
        values = tuple(item.answer for item in group if isinstance(item.answer, Value))
        yield Block(section, sheet.grid.address(group[0].place), values, tuple(columns))


def _repeats(items: list[_Item]) -> list[list[_Item]]:
    """With no labels to go by, the n-th R0 belongs with the n-th motion table."""
    counts = Counter(item.signature for item in items)
    tables = [counts[item.signature] for item in items if isinstance(item.answer, Column)]
    size = max(tables or counts.values(), default=0)
    groups: list[list[_Item]] = [[] for _ in range(size)]
    seen: Counter[Hashable] = Counter()
    for item in items:
        if counts[item.signature] == size:
            groups[seen[item.signature]].append(item)
            seen[item.signature] += 1
    anchors = [(item.place, group) for group in groups for item in group]
    for item in items:
        if counts[item.signature] != size:
            _, nearest = min(anchors, key=lambda anchor: _remoteness(item.place, anchor[0]))
            nearest.append(item)
    return groups


def _remoteness(place: Place, anchor: Place) -> tuple[bool, int]:
    """Work goes downwards, so an anchor above is nearer than any below."""
    return anchor[0] > place[0] + 1, abs(anchor[0] - place[0]) + abs(anchor[1] - place[1])
