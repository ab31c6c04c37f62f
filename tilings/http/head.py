"""Replies to HEAD, which have no body. Django and waitress each leave that to the other."""

from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask, Task, WSGITask

from .guards import Handler


def drop_body(handler: Handler) -> Handler:
    """Middleware: answer HEAD with the headers of GET alone. A stream is never drawn."""

    def dropping(request: HttpRequest) -> HttpResponseBase:
        response = handler(request)
        if request.method == "HEAD" and isinstance(response, StreamingHttpResponse):
            response.streaming_content = ()
        elif request.method == "HEAD" and isinstance(response, HttpResponse):
            response.headers.setdefault("Content-Length", len(response.content))
            response.content = b""
        return response

    return dropping


class _SilentAfterHead(Task):
    def write(self, data: bytes) -> None:
        is_head = getattr(self.request, "command", None) == "HEAD"
        super().write(b"" if is_head else data)
        self.chunked_response &= not is_head


class HeadTask(_SilentAfterHead, WSGITask):
    """waitress's answer to one request, which after HEAD does not send the last chunk of a stream."""


class HeadChannel(HTTPChannel):
    """waitress's connection, which after HEAD sends neither its own error pages nor the last chunk of a stream."""

    task_class = HeadTask
    error_task_class = type("ErrorTask", (_SilentAfterHead, ErrorTask), {})
