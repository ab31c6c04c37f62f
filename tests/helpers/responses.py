"""Reading the responses of Django's test client."""

import re
from html import unescape


def text(response):
    """What a reader sees of a page."""
    return " ".join(unescape(re.sub(r"<script.*?</script>|<[^>]*>", " ", response.text, flags=re.DOTALL)).split())


def body(response):
    return b"".join(response.streaming_content) if response.streaming else response.content
