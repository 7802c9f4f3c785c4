"""A signal that can be lost. Only Playwright can take a browser offline, so the others reach the site through this."""

import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = has_signal = True
    request_queue_size = 64

    def __init__(self, site):
        super().__init__(("127.0.0.1", 0), _Passing)
        self.site = site

    def to(self, link):
        return link.replace(self.site.url, f"http://127.0.0.1:{self.server_address[1]}")


class _Passing(socketserver.BaseRequestHandler):
    def handle(self):
        with suppress(OSError), socket.create_connection(("127.0.0.1", urlsplit(self.server.site.url).port)) as site:
            other = {self.request: site, site: self.request}
            while self.server.has_signal:
                for end in select.select(other, [], [], 0.1)[0]:
                    if not (self.server.has_signal and (data := end.recv(65536))):
                        return
                    other[end].sendall(data)


@contextmanager
def relayed(site):
    with Relay(site) as relay:
        threading.Thread(target=relay.serve_forever, daemon=True).start()
        try:
            yield relay
        finally:
            relay.has_signal = False
            relay.shutdown()
