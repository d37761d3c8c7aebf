"""Usage: on_terminal.py UNTIL COMMAND...

Runs a command with its standard error on a terminal of 70 columns. Once that shows the regular
expression UNTIL, it presses Ctrl-C. Prints the exit status, negative for a signal, and then all
that the terminal got.
"""

import fcntl
import os
import re
import signal
import struct
import subprocess
import sys
import termios
import tty


def take_terminal():
    os.setsid()
    fcntl.ioctl(2, termios.TIOCSCTTY)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job ignores it
    signal.alarm(60)


def main(until, *command):
    keyboard, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 70, 0, 0))
    # The terminal's echo of Ctrl-C, and its dropping of output, would race with the command.
    modes = termios.tcgetattr(terminal)
    modes[tty.LFLAG] = modes[tty.LFLAG] & ~termios.ECHO | termios.NOFLSH
    termios.tcsetattr(terminal, termios.TCSANOW, modes)
    job = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                           stderr=terminal, env={**os.environ, "TERM": "xterm"},
                           preexec_fn=take_terminal)
    os.close(terminal)
    shown, has_pressed = b"", False
    try:
        while part := os.read(keyboard, 4096):
            shown += part
            if not has_pressed and re.search(until.encode(), shown):
                has_pressed = os.write(keyboard, b"\x03")
    except OSError:  # Linux reports a terminal that nobody has open as an error
        pass
    print(job.wait(), shown.decode().replace("\r\n", "\n").replace("\r", "<CR>"), sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
