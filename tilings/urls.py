from django.urls import path, register_converter
from django.urls.converters import IntConverter, StringConverter

from .views import classes, errors, searches, tallies


class RowNumber(IntConverter):
    regex = "[0-9]{1,15}"


class Position(IntConverter):
    regex = "[0-9]{1,4000}"


class FileKind(StringConverter):
    regex = "json|svg"


register_converter(RowNumber, "id")
register_converter(Position, "position")
register_converter(FileKind, "kind")

urlpatterns = [
    path("", searches.home, name="home"),
    path("searches/new/", searches.new, name="new-search"),
    path("searches/<id:pk>/", searches.detail, name="search"),
    path("searches/<id:pk>/answer.json", searches.download, name="search-file"),
    path("searches/<id:pk>/stop/", searches.stop, name="stop-search"),
    path("searches/<id:pk>/resume/", searches.resume, name="resume-search"),
    path("tallies/<id:pk>/", tallies.detail, name="tally"),
    path("tallies/<id:pk>/<position:position>.<kind:kind>", tallies.download, name="tally-file"),
    path("classes/<str:label>/", classes.detail, name="class"),
    path("classes/<str:label>/rule.<kind:kind>", classes.download_rule, name="rule-file"),
    path("classes/<str:label>/thumbnail.svg", classes.thumbnail, name="thumbnail"),
    path(
        "classes/<str:label>/results/<id:prototile>/<position:position>.<kind:kind>",
        classes.download_result,
        name="result-file",
    ),
]
handler404 = errors.not_found
