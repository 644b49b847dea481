"""A stacked fraction as one word, so that its formula stays one line."""

from collections.abc import Sequence

from gradekit.files.pdf_page import Rule, Word

_MOST_BARS = 200
_SLACK = 2.0


def with_fractions(words: list[Word], upright: Sequence[Rule], level: Sequence[Rule]) -> list[Word]:
    bars = sorted((bar for bar in level if _is_free(bar, upright)), key=lambda b: b.end - b.start)
    for bar in bars[:_MOST_BARS]:
        near = [w for w in words if w.right > bar.start + 1 and w.left < bar.end - 1]
        over = [w for w in near if 0 < bar.position - w.baseline < 0.8 * w.size]
        under = [w for w in near if 0 < w.baseline - bar.position < 1.3 * w.size]
        parts = over + under
        if not (over and under) or len(parts) > 40:
            continue
        left, right = min(w.left for w in parts), max(w.right for w in parts)
        size = max(word.size for word in parts)
        fills_bar = (
            -_SLACK < left - bar.start < 0.5 * size and -_SLACK < bar.end - right < 0.5 * size
        )
        has_formula = any(_is_level(w, bar) and w.right < bar.start + _SLACK for w in words)
        if fills_bar and has_formula:
            text = "/".join(f"({_line(each)})" for each in (over, under))
            words = [word for word in words if not any(word is part for part in parts)]
            words.append(Word(text, bar.start, bar.end, bar.position + 0.22 * size, size))
    return words


def _is_free(bar: Rule, upright: Sequence[Rule]) -> bool:
    """A table's lines meet others."""
    return not any(
        rule.start - _SLACK < bar.position < rule.end + _SLACK
        and bar.start - _SLACK < rule.position < bar.end + _SLACK
        for rule in upright
    )


def _is_level(word: Word, bar: Rule) -> bool:
    return 0 < word.baseline - bar.position < 0.45 * word.size


def _line(words: Sequence[Word]) -> str:
    return "".join(word.text for word in sorted(words, key=lambda word: word.left))
