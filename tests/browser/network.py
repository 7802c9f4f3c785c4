"""A network that can really be cut. The browser's own offline mode does not reach a service worker."""

import threading
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit


class Signal(ThreadingHTTPServer):
    """A proxy before the site. `state` is good, none, silent, portal or gateway."""

    def __init__(self, site):
        super().__init__(("127.0.0.1", 0), _Relay)
        self.site, self.state, self.passed = site, "good", []
        self.rewrite = lambda path, headers, body: body
        self.closing = threading.Event()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def through(self, link, host="127.0.0.1"):
        return f"http://{host}:{self.server_port}{urlsplit(link).path}"

    def handle_error(self, request, client_address):
        """A browser hangs up whenever it leaves a page."""

    def __exit__(self, *error):
        self.closing.set()
        self.shutdown()
        self.server_close()


class _Relay(BaseHTTPRequestHandler):
    def do_GET(self):
        signal, body = self.server, self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if signal.state == "good":
            self.relay(body)
        elif signal.state == "silent":
            while signal.state == "silent" and not signal.closing.wait(0.1):
                pass
        elif signal.state != "none":
            self.reply(
                200 if signal.state == "portal" else 502, {"Content-Type": "text/html"}, b"<h1>Not the site</h1>"
            )

    do_POST = do_GET

    def relay(self, body):
        onward = HTTPConnection(urlsplit(self.server.site.url).netloc)
        left_out = ("host", "accept-encoding", "if-none-match", "if-modified-since")
        onward.request(
            self.command, self.path, body, {k: v for k, v in self.headers.items() if k.lower() not in left_out}
        )
        response = onward.getresponse()
        headers = {
            k.title(): v for k, v in response.getheaders() if k.lower() not in ("content-length", "transfer-encoding")
        }
        content = self.server.rewrite(self.path, headers, response.read())
        onward.close()
        self.server.passed.append((self.command, self.path))
        self.reply(response.status, headers, content)

    def reply(self, status, headers, content):
        self.send_response_only(status)
        for name, value in (headers | {"Content-Length": len(content)}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)
