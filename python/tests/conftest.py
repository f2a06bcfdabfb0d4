"""Python leaves Ctrl-C ignored in a job that a shell started in the background."""

import signal

signal.signal(signal.SIGINT, signal.default_int_handler)
