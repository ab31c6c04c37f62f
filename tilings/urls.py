"""The root of the URLs, where the pages and the API meet."""

from django.urls import include, path
from django.views.generic import RedirectView

from .api.routes import api
from .http import errors

urlpatterns = [
    path("", include("tilings.web.urls")),
    path("api/", RedirectView.as_view(pattern_name="api:openapi-view")),
    path("api/<path:rest>/", errors.without_slash),
    path("api/", api.urls),
]
handler404 = errors.not_found
handler500 = errors.server_error
