import pytest

from elicitation.tables import TableError, decode

from .making import refusal, values, zipped


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", ["task\n1", "task\ttitle\r\n1\t一关闭阀门 é 😀\r\n", "任务,名称\n1,一关闭阀门\n"])
def test_unicode(text, encoding, mark):
    assert decode((mark + text).encode(encoding)) == text


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("cp1252", "Öffnen"),
        ("cp1252", "Expert Ä"),
        ("cp1252", "-20 °C, 5 µm, 3 m³/h – “ok”"),
        ("cp1252", "Operação da válvula nº 2"),
        ("cp1252", "Müller, Muñoz, Sørensen, François"),
        ("cp1252", "Größe prüfen"),
        ("cp1252", "Don’t open"),
        ("cp1252", "Hätäpysäytys päällä"),
        ("cp1252", "Contrôle à l’arrêt"),
        ("cp1250", "Sprawdź zawór główny"),
        ("cp1250", "Zavřít přívodní ventil, otevřít výpusť"),
        ("cp1254", "Giriş vanasını kapat"),
        ("cp1257", "Uždaryti įleidimo vožtuvą"),
        ("cp1251", "Закрыть входной клапан"),
        ("cp1251", "Иванов"),
        ("koi8-r", "Закрыть входной клапан"),
        ("cp866", "Закрыть входной клапан"),
        ("cp1253", "Κλείστε τη βαλβίδα εισόδου"),
        ("cp1255", "סגור את שסתום הכניסה"),
        ("cp1256", "فحص الصمام"),
        ("cp874", "ปิดวาล์วทางเข้า"),
        ("gb18030", "关闭阀门"),
        ("gb18030", "检查压力表"),
        ("cp950", "關閉入口閥門"),
        ("cp932", "入口バルブを閉める"),
        ("cp949", "입구 밸브를 닫는다"),
        ("mac-roman", "Vérifier la vanne d’arrêt"),
        ("cp850", "Tür öffnen, Größe prüfen"),
    ],
)
def test_short_files_in_legacy_code_pages(encoding, title):
    assert values(f"task;title\r\n1;{title}\r\n".encode(encoding)) == [("1", title, None)]


def test_two_encodings_in_one_file():
    assert "Line 3" in refusal("task,title\n1,Vérifier\n".encode() + "2,Öffnen\n".encode("cp1252"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7\n", "a PDF"),
        (b"\x89PNG\r\n\x1a\n", "an image"),
        (b"\xff\xd8\xff\xe0", "an image"),
        (zipped({"word/document.xml": "<document/>"}), "Word document"),
        (zipped({"tasks.csv": "task\n1"}), "archive"),
        (b"<html><p>task</p></html>", "web page"),
        (b"task,title\n1,a\0b\n", "Line 2 holds a NUL"),
        ("task,title\n1,a\0b\n", "Line 2 holds a NUL"),
        (b"task\n1\n" + bytes(101), "NUL"),
        (bytes(range(1, 256)), "binary"),
        ("task\n1".encode("utf-16")[:-1], "damaged"),
        (b"", "empty"),
        (" \n,,\n", "empty"),
    ],
)
def test_what_is_not_a_table(data, cause):
    assert cause in refusal(data)


def test_decode_refuses_a_workbook():
    with pytest.raises(TableError, match="not text"):
        decode(zipped({"xl/workbook.xml": ""}))


def test_a_lone_surrogate_never_comes_out():
    assert values("task,title\n1,a\ud800b\n2,'=\udc00c") == [("1", "ab", None), ("2", "=c", None)]
