"""Damaged, oversized and wrong-kind input raises our error and no other."""

import io
import random
import re
import zipfile

import pytest

import mfbp
from mfbp.formats import reading
from mfbp.formats.shared import archive, draft
from mfbp.formats.writing import FORMATS
from tests.formats.examples import EXAMPLES, GRAPHML
from tests.formats.test_round_trips import odd_study
from tests.formats.test_shapes import SHAPES


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as packed:
        for name, content in files.items():
            packed.writestr(zipfile.ZipInfo(name), content, method)
    return data.getvalue()


INSTANCE = {
    "link.csv": "srcNodeId,dstNodeId,bandwidth,cost\n0,1,5,2\n",
    "node.csv": "NodeID\n0\n1\n",
    "service.txt": "0;1",
}
SOUND = {
    **{name: text.encode() for name, (text, _) in EXAMPLES.items()},
    **{f"written {name}": format.write(odd_study(1)) for name, format in FORMATS.items()},
    "instance": zipped(INSTANCE),
}
# Nothing in these says how long they are, so a part of one is as good as the whole.
OPEN_ENDED = {name: SHAPES[name][0].encode() for name in ("a corner", "dashes", "tuples")}
JUNK = [
    b"",
    b"-1",
    b"1e999",
    b"NaN",
    b"null",
    b"true",
    b"[]",
    b"{}",
    b'"',
    b"[",
    b"]",
    b"(",
    b")",
    b"<",
    b"\n",
    b",",
    b"\x00",
    b"\xff",
    b"9" * 5000,
    b"0",
    b"\\ud800",
    b"&#0;",
    "²".encode(),
    b"inf",
    b"node",
    b"edge",
]


def damaged(data, rng):
    words = re.split(rb"(\W)", data)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(words))
        words[at : at + rng.choice([0, 1, 1, 1, 7])] = [
            rng.choice([rng.choice(JUNK), rng.choice(words)])
        ]
    data = b"".join(words)
    return data[: rng.randrange(len(data))] if rng.random() < 0.15 else data


@pytest.mark.parametrize("name", SOUND | OPEN_ENDED)
def test_damage_raises_only_our_error(name):
    rng, refused = random.Random(name), 0
    mfbp.read(sound := (SOUND | OPEN_ENDED)[name])
    for _ in range(120):
        try:
            study = mfbp.read_study(damaged(sound, rng))
        except mfbp.InputError:
            refused += 1
        else:
            assert mfbp.read_study(FORMATS["study"].write(study)) == study
    assert refused > 10


@pytest.mark.parametrize("name", sorted(SOUND.keys() - {"written csv", "pyNTM"}))
def test_a_truncated_file_is_refused(name):
    with pytest.raises(mfbp.InputError):
        mfbp.read(SOUND[name][: len(SOUND[name]) * 3 // 4])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"%PDF-1.7 ...", "PDF"),
        (b"\x89PNG\r\n", "picture"),
        (random.Random(0).randbytes(4000), "not a text file"),
        (b"\xd0\xcf\x11\xe0\xa1", "damaged, has a password, or is not an Excel workbook"),
        (b"<!DOCTYPE html><html></html>", "not GraphML"),
        (b"Dear colleague\nsee the attachment", "not a network"),
        (b'{"name": "x"}', "neither an mfbp study nor"),
        (b"p min 2 1\na 1 2 0 3 1", "“min” problem"),
        (b"p max 99999999999 1", "limit"),
        (zipped({"a.txt": "1", "b.txt": "2"}), "“a.txt”: This is not a network"),
        (b'{"edges": ' + b"[" * 100_000, "nesting"),
        (b"graph [" + b" a [" * 100_000, "nesting"),
        (b"<graphml>" + b"<a>" * 100_000, "nesting"),
        (
            GRAPHML.replace("<graphml", '<!DOCTYPE g [<!ENTITY e "x">]><graphml')
            .replace("Ås", "&e;")
            .encode(),
            "entities",
        ),
        (GRAPHML.replace('target="Co"', 'target="Cx"').encode(), "“Cx” is not declared"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(data, message):
    with pytest.raises(mfbp.InputError, match=message):
        mfbp.read(data)


def test_size_limits(monkeypatch):
    for module in (archive, reading):
        monkeypatch.setattr(module, "MAX_BYTES", 2**20)
    monkeypatch.setattr(draft, "MAX_LINKS", 1)
    with pytest.raises(mfbp.InputError, match="over 1 MB once unpacked"):
        mfbp.read(zipped({"link.csv": "0" * 2**22}))
    with pytest.raises(mfbp.InputError, match="over 1 MB, which is the limit"):
        mfbp.read(b"0" * 2**22)
    with pytest.raises(mfbp.InputError, match="over 1 nodes"):
        mfbp.read(GRAPHML.encode())
