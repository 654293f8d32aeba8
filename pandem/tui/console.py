"""This process's keyboard and display."""

import sys

from prompt_toolkit.input import Input, create_input
from prompt_toolkit.output import ColorDepth, Output, create_output

if sys.platform == "win32":
    import ctypes

    from prompt_toolkit.input.win32 import ConsoleInputReader, Win32Input
    from prompt_toolkit.output.win32 import Win32Output

    def open_console() -> tuple[Input, Output]:
        keyboard, display = Win32Input(), create_output()
        # Wine's console accepts the escape-sequence modes, and then ignores them.
        if hasattr(ctypes.windll.ntdll, "wine_get_version"):
            display = Win32Output(sys.stdout, default_color_depth=ColorDepth.from_env())
            keyboard._use_virtual_terminal_input = False
        if not getattr(keyboard, "_use_virtual_terminal_input", True):
            # It would take keys typed ahead, with their Enter, for a paste.
            keyboard.console_input_reader = ConsoleInputReader(recognize_paste=False)
        return keyboard, display

else:

    def open_console() -> tuple[Input, Output]:
        return create_input(), create_output()
