"""A slow or broken line between the browser and a server, both on loopback."""

import contextlib
import queue
import socket
import threading
import time


class Relay:
    """Forwards to a port. `delay` is the seconds added to each round trip."""

    def __init__(self, port):
        self._port, self.delay = port, 0.0
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        self._open, self._is_cut = [], False

    def __enter__(self):
        _in_background(self._accept)
        return self

    def __exit__(self, *_):
        _close(self._listener, *self._open)

    @contextlib.contextmanager
    def cut(self):
        self._is_cut = True
        _close(*self._open)
        yield
        self._is_cut = False

    def _accept(self):
        while True:
            near, _ = self._listener.accept()
            if self._is_cut:
                _close(near)
                continue
            far = socket.create_connection(("127.0.0.1", self._port))
            self._open += [near, far]
            for source, target in ((near, far), (far, near)):
                on_the_way = queue.SimpleQueue()
                _in_background(self._read, source, on_the_way)
                _in_background(_write, target, on_the_way)

    def _read(self, source, on_the_way):
        try:
            while data := source.recv(65536):
                on_the_way.put((time.monotonic() + self.delay / 2, data))
        finally:
            on_the_way.put(None)


def _write(target, on_the_way):
    for due, data in iter(on_the_way.get, None):
        time.sleep(max(0, due - time.monotonic()))
        target.sendall(data)
    _close(target)


def _close(*sockets):
    for one in sockets:
        with contextlib.suppress(OSError), one:
            one.shutdown(socket.SHUT_RDWR)


def _in_background(work, *arguments):
    def run():
        with contextlib.suppress(OSError):  # the line was closed
            work(*arguments)

    threading.Thread(target=run, daemon=True).start()
