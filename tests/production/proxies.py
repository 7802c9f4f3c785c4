"""The proxies of docs/running.md, as it prints them but for names, ports and paths."""

import os
import re
import shutil
import subprocess

from tests.production.servers import ROOT, Server, free_port, is_listening


def printed(kind):
    return re.search(f"```{kind}\n(.*?)```", (ROOT / "docs/running.md").read_text(), re.DOTALL)[1]


def make_certificate(folder):
    command = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost"
    subprocess.run([*command.split(), "-addext", "subjectAltName=DNS:localhost"], cwd=folder, check=True)
    return folder / "cert.pem"


def _local(kind, folder, upstream):
    text = printed(kind).replace("127.0.0.1:8000", f"127.0.0.1:{upstream}").replace("hra.example.org", "localhost")
    return re.sub("/etc/ssl/hra|/var/log/nginx", str(folder), text)


def nginx(folder, port, upstream):
    site = _local("nginx", folder, upstream)
    site = site.replace("listen 80", f"listen 127.0.0.1:{free_port()}").replace(
        "listen 443", f"listen 127.0.0.1:{port}"
    )
    scratch = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    # Stands for the system's nginx.conf, which has logs of its own.
    main = "daemon off; master_process off; pid pid; error_log stderr; events {}"
    user = "user root;" if os.geteuid() == 0 else ""
    (folder / "nginx.conf").write_text(f"{user} {main} http {{ access_log main.log; {scratch}\n{site} }}")
    command = [shutil.which("nginx") or "/usr/sbin/nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
    return Server(command, folder / "nginx.log", lambda: is_listening(port))


def caddy(folder, port, upstream):
    ports = f"{{\ndefault_bind 127.0.0.1\nhttp_port {free_port()}\nhttps_port {port}"
    (folder / "Caddyfile").write_text(_local("caddyfile", folder, upstream).replace("{", ports, 1))
    env = {"PATH": os.environ["PATH"], "HOME": str(folder)}
    return Server(["caddy", "run"], folder / "caddy.log", lambda: is_listening(port), cwd=folder, env=env)
