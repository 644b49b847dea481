import re
from pathlib import Path
from string import Formatter

import pytest

import gradekit
from gradekit.core.messages import catalogue
from gradekit.core.resources import load_toml
from gradekit.courses.registry import course_names

PREFIXES = [*load_toml("messages/en.toml"), *course_names(), "web"]


def test_both_languages_have_the_same_tables():
    assert load_toml("messages/en.toml").keys() == load_toml("messages/ru.toml").keys()


@pytest.mark.parametrize("prefix", PREFIXES)
def test_both_languages_have_the_same_keys_and_parameters(prefix):
    english, russian = (
        {
            key: {part[1] for part in Formatter().parse(text)} - {None}
            for key, text in catalogue(lang, prefix).items()
        }
        for lang in ("en", "ru")
    )
    assert english == russian


def test_every_key_in_the_source_has_a_message():
    source = "".join(
        path.read_text("utf-8") for path in Path(gradekit.__file__).parent.rglob("*.py")
    )
    used = set(re.findall(r'Message\(\s*"([\w.]+)"', source))
    assert len(used) > 100
    assert used - {key for prefix in PREFIXES for key in catalogue("en", prefix)} == set()
