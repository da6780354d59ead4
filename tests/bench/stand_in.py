"""A solver with a chosen vice: `stand_in.py VICE NOTES [FILE]`.

Each of its processes appends its id to the file NOTES, so that a test can look for survivors.
"""

import os
import signal
import sys
import time

vice, notes, *file = sys.argv[1:]


def note_pid():
    with open(notes, "a") as out:
        print(os.getpid(), file=out)


def hang():
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    time.sleep(60)
    os._exit(0)


def start_daemon(work):
    """Leave the solver's session and parentage, but keep its stdout."""
    has_started, starts = os.pipe()
    if os.fork() == 0:
        os.setsid()
        if os.fork() != 0:
            os._exit(0)
        note_pid()
        os.write(starts, b".")
        work()
    os.read(has_started, 1)


def eat():
    _meal = b"x" * (150 << 20)
    hang()


def burn():
    while time.process_time() < 0.1:
        pass


note_pid()
if vice == "hang":
    hang()
elif vice == "lie-and-hang":
    print("unsat", flush=True)
    hang()
elif vice == "answer-and-hang":
    print("sat", flush=True)
    hang()
elif vice == "fork-and-answer":
    start_daemon(hang)
    print("sat")
elif vice == "fork-and-hang":
    start_daemon(hang)
    hang()
elif vice == "fork-and-burn":
    if os.fork() == 0:
        burn()
        os._exit(0)
    os.wait()
    print("sat")
elif vice == "eat":
    eat()
elif vice == "fork-and-eat":
    start_daemon(eat)
    hang()
elif vice == "crash":
    os.kill(os.getpid(), signal.SIGKILL)
elif vice == "answer-and-crash":
    print("sat", flush=True)
    os.kill(os.getpid(), signal.SIGKILL)
elif vice == "give-up":
    sys.exit("no licence")
elif vice in ("flood", "flood-stderr"):
    while True:
        os.write(1 if vice == "flood" else 2, b"\xff" * 65536)
elif vice == "hang-once":
    # Only the run that makes this link hangs, so a test can kill its runner at a known point.
    with open(file[0]) as script:
        if "; the trap" in script.read() and not os.path.islink(notes + ".sprung"):
            os.symlink(str(os.getpid()), notes + ".sprung")
            hang()
    print("sat")
