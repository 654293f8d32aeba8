from real_terminal import RealTerminal, needs_pty

pytestmark = needs_pty


def test_resizing_redraws_the_frame(examples):
    with RealTerminal(examples) as terminal:
        terminal.type("123LIMITE<Enter>9")
        terminal.wait_for("P(b):")
        for columns, rows in (120, 45), (80, 24):
            terminal.resize(columns, rows)
            foot = "╚" + " F1 ayuda ═".rjust(columns - 2, "═") + "╝"
            terminal.wait_for(lambda foot=foot: terminal.screen.display[-2] == foot)
            assert ("f(0)=" in terminal.text) == (rows == 45)


def test_without_colour_the_cursor_and_the_field_still_show(examples):
    with RealTerminal(examples, NO_COLOR="1") as terminal:
        terminal.type("212PF<Enter><Enter><Enter><Down>77")
        terminal.wait_for("Mujeres, 20-24: 77")
        rows = [list(terminal.screen.buffer[row].values()) for row in range(23)]
    assert {(cell.fg, cell.bg) for row in rows for cell in row} == {("default", "default")}
    reversed_text = ("".join(cell.data for cell in row if cell.reverse).strip() for row in rows)
    assert list(filter(None, reversed_text)) == ["2960", "77"]


def test_a_lone_escape_goes_back(examples):
    with RealTerminal(examples) as terminal:
        terminal.type("211PF<Enter>")
        terminal.wait_for("ya existe")
        terminal.type("\x1b")
        terminal.wait_for("nombre de archivo")
        assert "B:PF.FAD" not in terminal.text
