"""Why a mail was not sent, in plain words, and whether another try may succeed."""

import smtplib
import socket
import ssl


def cause_of(error: Exception) -> tuple[str, bool]:
    if isinstance(error, smtplib.SMTPRecipientsRefused) and error.recipients:
        return _reply("The mail server refused the address", *next(iter(error.recipients.values())))
    if isinstance(error, smtplib.SMTPResponseException):
        what = {
            smtplib.SMTPAuthenticationError: "the name or password in EMAIL_URL",
            smtplib.SMTPSenderRefused: "the sender, which HRA_MAIL_FROM sets",
        }.get(type(error), "the mail")
        return _reply(f"The mail server refused {what}", error.smtp_code, error.smtp_error)
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"The mail server's certificate is not trusted: {error.verify_message}", False
    if isinstance(error, ssl.SSLError) and not isinstance(error, ssl.SSLEOFError):
        return "The mail server does not speak the encryption that EMAIL_URL asks for.", False
    if isinstance(error, smtplib.SMTPException) and not isinstance(error, smtplib.SMTPServerDisconnected):
        return f"The mail server cannot do what is needed: {error}", False
    if isinstance(error, socket.gaierror):
        return "The mail server's name was not found.", True
    if isinstance(error, OSError):
        return f"The mail server could not be reached: {error.strerror or error or 'no answer'}", True
    return f"The mail could not be made: {error}", False


def _reply(what: str, code: int, words: bytes | str) -> tuple[str, bool]:
    """A code of 5xx is final. Any other asks for patience."""
    text = " ".join((words.decode(errors="replace") if isinstance(words, bytes) else words).split())[:300]
    return f"{what}{'' if code >= 500 else ' for now'}: {code} {text}", code < 500
