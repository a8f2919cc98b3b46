"""East Asian code pages are asked about, and European ones are not."""

from itertools import product

import pytest

from core.errors import Refusal
from operator_app.files.reading.decoding import ENCODINGS
from operator_app.files.reading.options import Question
from tests.operator_app.files.sheet_tools import load

EAST_ASIAN = {
    "cp932": (
        ["山田運送", "ヤマト運輸", "ﾔﾏﾀﾞｳﾝｿｳ", "日本通運", "Alfa"],
        ["東京", "大阪", "名古屋", "横浜", "福岡"],
    ),
    "gb18030": (
        ["顺丰速运", "中远物流", "德邦", "Alfa"],
        ["北京", "上海", "天津", "大连", "广州", "深圳"],
    ),
    "cp950": (["長榮運輸", "新竹物流", "大榮貨運", "Alfa"], ["台北", "高雄", "台中", "基隆"]),
    "cp949": (["한진", "대한통운", "현대글로비스", "Alfa"], ["서울", "부산", "인천", "대구"]),
}
EUROPEAN = {
    "cp1252": ["Åkeri", "ÅÄÖ AB", "Göteborg", "MÜLLER", "Großröhrsdorf", "Île", "ÉÉ", "Ærø", "1½t"],
    "cp1250": ["Łódź", "ŁÓDŹ", "Żuraw", "Příbram", "Győr", "Świętochłowice"],
    "cp1251": ["Москва", "МОСКВА", "Тула", "ТрансАвтоЮг", "АвтоТрейд", "ООО"],
    "cp1257": ["Šiauliai", "Rīga", "Pärnu"],
    "cp1254": ["İzmir", "Eskişehir", "Çağrı"],
    "cp850": ["Göteborg", "Århus", "Växjö"],
    "mac-roman": ["Göteborg", "Århus", "Liège"],
}


def roster(company, place):
    return f"truck,company,ready,destination\nA,{company},8:00,{place}\n"


@pytest.mark.parametrize("page", EAST_ASIAN)
def test_the_right_reading_is_among_those_offered(page):
    assert page in ENCODINGS
    for company, place in product(*EAST_ASIAN[page]):
        data = roster(company, place).encode(page)
        with pytest.raises(Question, match=f'{page} [^;]*{place}"') as asked:
            load(data)
        assert asked.value.option == "encoding"
        assert load(data, encoding=page).grid[1] == ["A", company, "8:00", place]


def test_a_plate_with_one_chinese_character_is_enough():
    with pytest.raises(Question, match=r"gb18030 [^;]*京"):
        load("truck,company,ready\n京A12345,X,8:00\n".encode("gb18030"))


def test_no_page_is_advised_where_two_fit_alike():
    with pytest.raises(Question, match="--encoding NAME"):
        load(roster("北京", "大连").encode("gb18030"))


@pytest.mark.parametrize(("stray", "cause"), [(b"\xe5", "accented letters"), (b"\0", "a NUL")])
def test_a_stray_byte_is_placed_with_its_remedy(stray, cause):
    with pytest.raises(Refusal, match=f"Line 3 .*{cause}"):
        load(roster("Åkeri", "Växjö").encode() + b"B,X" + stray + b",8:00,Lund\n")


def test_names_far_down_a_file_are_seen():
    with pytest.raises(Question, match="--encoding cp932"):
        load(
            (roster("X", "Y") + "B,X,8:00,Y\n" * 10_000 + "C,山田運送,8:00,東京\n").encode("cp932")
        )


@pytest.mark.parametrize("page", EUROPEAN)
def test_european_names_raise_no_question(page):
    for company, place in product(EUROPEAN[page], ["Lund", *EUROPEAN[page]]):
        assert load(roster(company, place).encode(page)).encoding.startswith(("cp", "mac"))
