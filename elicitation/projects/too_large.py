"""Says which limit a request has passed."""

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent


def cause_of(error: BaseException) -> str:
    """Empty if the error is of another kind."""
    if isinstance(error, TooManyFieldsSent):
        most = settings.DATA_UPLOAD_MAX_NUMBER_FIELDS
        return f"It has more than {most:,} fields and ticked boxes. Send fewer at a time."
    if isinstance(error, TooManyFilesSent):
        return f"It has more than {settings.DATA_UPLOAD_MAX_NUMBER_FILES:,} files. Send one at a time."
    if isinstance(error, RequestDataTooBig):
        size = settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 2**20
        return f"Its typed or pasted text is more than {size:g} MB. Upload a file instead."
    return ""
