"""Changes to a workbook's cells that a person might make. A sheet is a list of rows."""

import openpyxl


def sheets_of(path):
    book = openpyxl.load_workbook(path, data_only=True)
    return {sheet.title: [list(row) for row in sheet.iter_rows(values_only=True)] for sheet in book}


def squared(rows):
    width = max(map(len, rows), default=0)
    return [[*row, *[None] * (width - len(row))] for row in rows]


def is_number(cell):
    return isinstance(cell, int | float)


def transposed(rows):
    return [list(row) for row in zip(*squared(rows), strict=True)]


def shifted(rows, random):
    left = [None] * random.randrange(1, 5)
    return [[]] * random.randrange(1, 6) + [[*left, *row] for row in rows]


def _heads_a_column(rows, row, column):
    below = [each[column] for each in rows[row + 1 : row + 15]]
    return len(below) == 14 and all(map(is_number, below[1:])) and below[0] is not None


def without_headers(rows, random, share=1.0):
    rows = squared(rows)
    return [
        [
            None
            if isinstance(cell, str) and _heads_a_column(rows, r, c) and random.random() < share
            else cell
            for c, cell in enumerate(row)
        ]
        for r, row in enumerate(rows)
    ]


def with_helper_columns(rows, random):
    """Each sheet gains, at its right, a few columns computed from its own."""
    rows = squared(rows)
    heads = [
        (r, c)
        for r, row in enumerate(rows)
        for c, cell in enumerate(row)
        if isinstance(cell, str) and _heads_a_column(rows, r, c)
    ]
    steps = {"квадрат": lambda x: x * x, "вспом.": lambda x: 0.37 * x + 1.3, "x/7": lambda x: x / 7}
    for top, source in random.sample(heads, min(len(heads), 3)):
        name, step = random.choice(list(steps.items()))
        is_open = True
        for number, row in enumerate(rows):
            is_open = is_open and (number <= top + 1 or is_number(row[source]))
            is_filled = number > top and is_open and is_number(row[source])
            row.append(name if number == top else step(row[source]) if is_filled else None)
    return rows


def noise(random, length=43):
    """Unnamed columns and numbers of every size."""
    sizes = [10 ** random.uniform(-1, 2.5) for _ in range(12)]
    table = [[size * random.uniform(-1, 1) for size in sizes] for _ in range(length)]
    loose = [[None, round(10 ** random.uniform(-1, 2), 2)] * 20 for _ in range(12)]
    return [*table, [], *(row for each in loose for row in (each, []))]
