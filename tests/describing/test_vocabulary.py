"""The tables of words: each row is sound, a bad one is named, and a new one is enough."""

import csv
from collections import Counter
from contextlib import contextmanager
from unittest import mock

import pytest

import xlslab
from xlslab import how_hot
from xlslab.calling.scanner import Scan, key_of
from xlslab.describing import surroundings_words
from xlslab.properties import foods, names, settings, tables
from xlslab.things import forms, words, wraps

CACHED = (
    *(forms.forms, forms.lump, forms.walls, words.vocabulary, words._read),
    *(settings.settings, surroundings_words.vocabulary, surroundings_words.describe, wraps.wraps),
    surroundings_words.is_description,
)


@contextmanager
def with_row(name, line):
    rows = tables.table(name)
    added = [*rows, *csv.DictReader([line], list(rows[0]))]
    table = tables.table
    try:
        with mock.patch.object(tables, "table", lambda x: added if x == name else table(x)):
            for function in CACHED:
                function.cache_clear()
            yield
    finally:
        for function in CACHED:
            function.cache_clear()


def test_a_new_container_or_place_is_one_row():
    expected = how_hot(600, "milk", "open steel pot 200 x 400 mm, on a rack", 4, 9, "air 3 m/s")
    with (
        with_row("containers", "firkin,cylinder,,2,,12566.37,1.2,steel,1,0.3,open,exposed,,A test"),
        with_row("places", "dairy,air,,3,1,5,9,5,12,,,,,,,A test"),
    ):
        assert how_hot(600, "milk", "firkin", 4, None, "in the dairy") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "line", "load", "problem"),
    [
        ("containers", "urn,cone,,1,,,,steel,1,0.3,open,exposed,,", forms.forms, "its outline"),
        ("containers", "urn,cylinder,,1,,,,gold,1,0.3,open,exposed,,", forms.forms, "gold"),
        ("shapes", "urn,cylinder,,,9 x 9 x 9,,,1,,A test", forms.forms, "suit its outline"),
        ("places", "urn,air,,0,0,1,20,0,10,,,,,,,A test", settings.settings, "in that order"),
        ("places", "urn,air", settings.settings, "cell count"),
        ("wraps", "urn,moss,5,2,,", wraps.wraps, "not listed"),
        ("foods", "urn,Food,,80,10,5,4,0,1,,,1.5,", foods.listed, "start to freeze"),
        ("foods", "urn,Food,,50,10,5,4,0,1,,,-1,", foods.listed, "add up to 100%"),
    ],
)
def test_a_bad_row_is_named(name, line, load, problem):
    with (
        with_row(name, line),
        pytest.raises(tables.BadRow, match=f'{name}.csv, row "urn".*{problem}'),
    ):
        load()


@pytest.mark.parametrize(
    ("rows", "vocabulary"),
    [
        (forms.forms, words.vocabulary),
        (settings.settings, surroundings_words.vocabulary),
        (wraps.wraps, wraps.vocabulary),
    ],
)
def test_every_name_is_read_as_its_own_row(rows, vocabulary):
    for row in rows():
        for name in row.names:
            (token,) = Scan(name, "", vocabulary()).tokens
            assert row in (token.meaning, token.meaning[0]), name


def test_no_name_stands_twice():
    for argument in ("thing", "surroundings", "wrap"):
        own = Counter(key_of(name) for row in tables.words_of(argument) for name in row.names)
        assert [key for key, count in own.items() if count > 1] == []
    for name, meant in names.everyday_names().items():
        assert names.named(name).name == meant, name


def test_every_thing_place_and_wrap_with_usual_values_needs_nothing_more():
    things = [form.names[0] for form in forms.forms() if form.sizes or form.volume or form.mass]
    places = [row.name for row in settings.settings() if row.usual is not None]
    assert how_hot(0, "stew", things, 50, 20, 10) == pytest.approx(50)
    assert how_hot(0, "stew", "can", 50, None, places) == pytest.approx(50)
    every = [wrap.names[0] for wrap in wraps.wraps()]
    assert how_hot(0, "stew", "can", 50, 20, 10, wrap=every) == pytest.approx(50)


def test_the_command_lists_each_word_with_what_it_is_taken_as(run):
    status, printed, _ = run("words")
    rows = [*forms.forms(), *settings.settings(), *wraps.wraps(), *tables.words_of("thing")]
    listed = " ".join(printed.split())
    assert status == 0
    assert [name for row in rows for name in row.names if name not in listed] == []
    one = run("words", "wine", "bottles")[1]
    assert "750 mL" in one
    assert "fridge" not in one
    assert "Still air; 4 °C, likely 1 to 7 °C" in run("words", "places")[1]
    assert 'did you mean "carboy"' in run("words", "carbot")[2]
    assert "xlslab materials" in run("words", "granite")[2]
    with pytest.raises(xlslab.InputError, match="xlslab words"):
        how_hot(0, "stew", "gizmo", 50, 20, 10)
