"""The default printer of Windows, through GDI, which every driver understands."""

import ctypes
import sys
from ctypes import wintypes

from pandem.language import Problem, _, plain

assert sys.platform == "win32"

_HORZRES, _VERTRES, _LOGPIXELSX, _LOGPIXELSY = 8, 10, 88, 90
_FW_NORMAL, _DEFAULT_CHARSET, _FIXED_PITCH = 400, 1, 1
_POINTS = 10
_COURIER_WIDTH = 0.6  # of its height
_LINE_SPACING = 1.1

_gdi = ctypes.WinDLL("gdi32")
_gdi.CreateDCW.restype = wintypes.HDC
_gdi.CreateFontW.restype = wintypes.HFONT
_spooler = ctypes.WinDLL("winspool.drv")


class _DocumentInfo(ctypes.Structure):
    _fields_ = (
        ("size", ctypes.c_int),
        ("name", wintypes.LPCWSTR),
        ("output", wintypes.LPCWSTR),
        ("data_type", wintypes.LPCWSTR),
        ("flags", wintypes.DWORD),
    )


def print_on_default_printer(text: str, job_name: str) -> None:
    name = ctypes.create_unicode_buffer(1024)
    if not _spooler.GetDefaultPrinterW(name, ctypes.byref(wintypes.DWORD(len(name)))):
        raise Problem("no-printer", _("No hay impresora: Windows no tiene una predeterminada."))
    device = wintypes.HDC(_gdi.CreateDCW(None, name, None, None))
    try:
        printed = bool(device) and _print(device, text, job_name)
    finally:
        _gdi.DeleteDC(device)
    if not printed:
        message = _("La impresora {name} falló, o se canceló el trabajo.", name=plain(name.value))
        raise Problem("printer-failed", message)


def _print(device: wintypes.HDC, text: str, job_name: str) -> bool:
    width, height, x_dots, y_dots = (
        _gdi.GetDeviceCaps(device, measure)
        for measure in (_HORZRES, _VERTRES, _LOGPIXELSX, _LOGPIXELSY)
    )
    left, top = x_dots // 2, y_dots // 2
    widest = max(map(len, text.splitlines()))
    inches = min(_POINTS / 72, (width - 2 * left) / x_dots / widest / _COURIER_WIDTH)
    size = max(1, int(inches * y_dots))
    leading = round(size * _LINE_SPACING)
    shape = -size, 0, 0, 0, _FW_NORMAL, 0, 0, 0, _DEFAULT_CHARSET, 0, 0, 0, _FIXED_PITCH
    font = wintypes.HFONT(_gdi.CreateFontW(*shape, "Courier New"))
    info = _DocumentInfo(ctypes.sizeof(_DocumentInfo), job_name)
    try:
        if _gdi.StartDocW(device, ctypes.byref(info)) <= 0:
            return False
        for page in _pages(text, max(1, (height - 2 * top) // leading)):
            _gdi.StartPage(device)
            _gdi.SelectObject(device, font)
            for row, line in enumerate(page):
                units = len(line.encode("utf-16-le")) // 2
                _gdi.TextOutW(device, left, top + row * leading, line, units)
            if _gdi.EndPage(device) <= 0:
                _gdi.AbortDoc(device)
                return False
        return bool(_gdi.EndDoc(device) > 0)
    finally:
        _gdi.DeleteObject(font)


def _pages(text: str, lines_a_page: int) -> list[list[str]]:
    sheets = (sheet.splitlines() for sheet in text.split("\f"))
    return [
        lines[start : start + lines_a_page]
        for lines in sheets
        for start in range(0, len(lines), lines_a_page)
    ]
