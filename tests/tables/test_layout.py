import pytest

from elicitation.tables import Column, Fault, TableError, limits, read_table

from .making import read, refusal, values


@pytest.mark.parametrize(
    "text",
    [
        "task,title,apoa\n1,Close it,0.3",
        "task;title;apoa\r\n1;Close it;0,3\r\n",
        "task\ttitle\tapoa\r1\tClose it\t0,3\r",
        "task|title|apoa\n1|Close it|30%",
        "sep=^\ntask^title^apoa\n1^Close it^.3",
        'task,title,apoa\n"1", "Close it" ,"0,3"',
        "task,title,apoa\n1,Close it,0.3,",
        "\u200b Task No.\xa0,TASK_NAME,APOA [0–1] *\n１ ,\ufeffClose\xa0it\u200e,\u202f0.3",
        'Task #,Description,"Assessed proportion\nof effect (0 to 1)"\n1,Close it,0.3',
        "Study, line 4, rev. B, draft\nTask\n\n;task;;title;apoa;\n;;;;;\n;1;;Close it;0,3;",
        "Task:,Isolation,Note:,draft\ntask,title,apoa\n1,Close it,0.3",
        "task,title,apoa\ntask,title,apoa\n1,Close it,0.3\nCode,Description,APOA",
        "```csv\ntask,title,apoa\n1,\x1b[32mClose it\x1b[0m,0.3\n```\n",
        "| task | title | apoa |\n|---|:--|--:|\n| 1 | Close it | 0.3 |",
        "task,title,apoa\n-,,-\n1,Close it,0.3",
        ",task,title,apoa\n0,1,Close it,0.3",
        'task,title,apoa\n"=""1""",Close it,0.3\n\x1a',
    ],
)
def test_one_table_many_ways(text):
    assert values(text) == values(text.encode()) == [("1", "Close it", 0.3)]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    table = read('sep=,\ntask,title\n1,"two\r\nlines"\n\n2,"5"" pipe"\n3,"Open" valve\n4,5" pipe')
    assert [(row.number, row.text("title")) for row in table.rows] == [
        (2, "two\nlines"),
        (4, '5" pipe'),
        (5, '"Open" valve'),
        (6, '5" pipe'),
    ]


def test_one_column_keeps_its_commas():
    table = read_table('Name\nSmith, Jo\n"Li; Wei"\nExpert', [Column("name", ("expert",))])
    assert [row.text("name") for row in table.rows] == ["Smith, Jo", "Li; Wei", "Expert"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("task,apoa\n1,0.1\n2,0,3", "Row 3: The row has 3 cells"),
        ("task,apoa,note\n1,0,3,", "Row 2: The row has 4 cells"),
        ("task,apoa,note\n1,0.1,\n2,0,3,", "Row 3: The row has 4 cells"),
        ("task,apoa,,\n1,0,3,", "Row 2: The row has 4 cells"),
        ("task;title\n1;Close; then lock", "Row 2: The row has 3 cells"),
        ('task,title\n1,"Close\n2,Open', "Row 2: A cell opens with a quotation mark"),
        ('task,title\n1,"Close\n2,"Open"\n3,Lock', "Row 2: A cell opens with a quotation mark"),
        ("task,Code\n1,2", "Row 1, column task: The columns A (“task”), B (“Code”) mean the same"),
        ("task,APOA,APOA (old)\n1,0.1,0.2", "mean the same"),
        ("step,title\n1,Close", "“task” is missing. The headings found are “step”, “title”."),
        ("step;what\n1;Close", "The headings found are “step”, “what”."),
        ("task,apoa\n1,0.1\napoa,task\n0.2,2", "Row 3: This row is the header of a second table"),
        ("task,apoa\n1,0.1\ntask,title,apoa\n2,Open,0.2", "Row 3: This row is the header of a second table"),
        ("task,title,apoa\n1,a,0.1\n,Mean,0.1", "Row 3: The row “Mean” sums up other rows"),
        ("task,title\n1,#REF!", "Row 2, column title: The cell shows the error “#REF!”"),
    ],
)
def test_refusals(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("text", "cause"), [("factor,Jo,Jo\nNoise,1,2", "mean the same"), ("factor;;Jo\nNoise;1;2", "no heading")]
)
def test_kept_columns_need_headings_of_their_own(text, cause):
    with pytest.raises(TableError, match=cause):
        read_table(text, [Column("factor")], keep_other_columns=True)


def test_a_column_of_means_is_not_an_expert():
    with pytest.raises(TableError, match=r"“Mean”.*The column sums up"):
        read_table("factor,Jo,Li,Mean\nNoise,1,3,2", [Column("factor")], keep_other_columns=True)


def test_what_is_ignored_is_named():
    table = read("task;;Checked by\n1;x;Jo\n;;Jo")
    assert (len(table.rows), table.other_columns) == (1, ["Checked by"])
    assert table.notes == ["Ignored columns that have no heading: B."]


def test_every_fault_is_listed_once_in_row_order():
    table = read("task,apoa\n1,2\n2,high")
    for row in table.rows[::-1] * 2:
        assert row.number_in("apoa", 0, 1) is None
    table.rows[0].fault("task", "No such task.")
    with pytest.raises(TableError) as caught:
        table.raise_faults()
    assert [(fault.row, fault.column) for fault in caught.value.faults] == [
        (2, "apoa"),
        (2, "task"),
        (3, "apoa"),
    ]


def test_a_fault_says_where_it_is():
    assert str(Fault("Bad.", 3, "apoa")) == "Row 3, column apoa: Bad."
    assert str(Fault("Bad.", column="apoa")) == "Column apoa: Bad."
    assert str(Fault("Bad.")) == "Bad."


def test_blank_and_absent_cells():
    table = read("task,apoa,title\n1, ")
    row = table.rows[0]
    for name in ("apoa", "title", "gtt"):
        assert row.blank(name) and row.text(name) == ""
        assert {
            row.number_in(name, 0, 1),
            row.whole_number_in(name, 0, 1),
            row.yes_no(name),
            row.code(name),
        } == {None}
    assert not table.faults


def test_yes_and_no():
    table = read("task,note\n1,Yes\n2,TRUE\n3,x\n4,no\n5,0\n6,perhaps")
    assert [row.yes_no("note") for row in table.rows] == [True, True, True, False, False, None]
    assert [fault.row for fault in table.faults] == [7]


def test_limits(monkeypatch):
    assert "20 MB" in refusal(b"a" * (20 * 1024 * 1024 + 1))
    assert "1,000 columns" in refusal("task" + ",a" * 1000)
    assert "32,767 characters" in refusal("task,title\n1," + "a" * 32_768)
    monkeypatch.setattr(limits, "MAX_ROWS", 5)
    assert len(read("task\n" + "1\n" * 5).rows) == 5
    assert "5 rows" in refusal("task\n" + "1\n" * 6)
