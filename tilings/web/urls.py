"""The URLs of the pages."""

from django.contrib import admin
from django.contrib.auth.views import LogoutView
from django.urls import path

from ..http import converters
from .views import (
    accounts,
    atlas,
    browse,
    classes,
    classics,
    composer,
    compositions,
    health,
    home,
    hunts,
    patches,
    rules,
    searches,
    sets,
    status,
    supertiles,
    sweeps,
)

converters.register()
urlpatterns = [
    path("", home.home, name="home"),
    path("glossary/", home.glossary, name="glossary"),
    path("completeness/", home.completeness, name="completeness"),
    path("sets/<triangles:angles>/", sets.prototile_set, name="set"),
    path("factors/<id:n>/<coefficients:coefficients>/", sets.factor, name="factor"),
    path("searches/", searches.index, name="searches"),
    path("searches/new/", searches.new, name="new-search"),
    path("searches/preview/", searches.preview, name="preview"),
    path("searches/<id:pk>/", searches.detail, name="search"),
    path("searches/<id:pk>/answer.json", searches.download, name="search-file"),
    path("searches/<id:pk>/figures/<arrows:letters>.svg", searches.figure, name="search-figure"),
    path("searches/<id:pk>/count/", searches.count_results, name="count-results"),
    path("searches/<id:pk>/<action:action>/", searches.change, name="change-search"),
    path("sweeps/new/", sweeps.new, name="new-sweep"),
    path("sweeps/preview/", sweeps.preview, name="sweep-preview"),
    path("sweeps/<id:pk>/", sweeps.detail, name="sweep"),
    path("sweeps/<id:pk>/<action:action>/", sweeps.change, name="change-sweep"),
    path("hunts/new/", hunts.new, name="new-hunt"),
    path("hunts/<id:pk>/", hunts.detail, name="hunt"),
    path("atlas/", atlas.index, name="atlas"),
    path("atlas/<id:n>/", atlas.order, name="order"),
    path("atlas/<id:n>/search/", atlas.search, name="atlas-search"),
    path("status/", status.status, name="status"),
    path("health/", health.health, name="health"),
    path("account/", accounts.account, name="account"),
    path("login/", accounts.log_in, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("tallies/<id:pk>/", supertiles.detail, name="supertile"),
    path("tallies/<id:pk>/<position:position>.<kind:kind>", supertiles.download_result, name="supertile-file"),
    path("classes/", browse.index, name="browse"),
    path("classes.jsonl", browse.download, name="classes-file"),
    path("classes/<str:label>/", classes.detail, name="class"),
    path("classes/<str:label>/class.jsonl", classes.download_class, name="class-file"),
    path("classes/<str:label>/rule.<kind:kind>", classes.download_rule, name="rule-file"),
    path("classes/<str:label>/thumbnail.svg", classes.thumbnail, name="thumbnail"),
    path("classes/<str:label>/tiling.svg", classes.tiling, name="tiling"),
    path(
        "classes/<str:label>/results/<id:prototile>/<position:position>.<kind:kind>",
        classes.download_result,
        name="result-file",
    ),
    path("classics/", classics.index, name="classics"),
    path("classics/<str:name>/", classics.detail, name="classic"),
    path("lookup/", rules.look_up, name="lookup"),
    path("rules/<str:label>/<str:signatures>/", rules.detail, name="rule"),
    path("rules/<str:label>/<str:signatures>/rule.<kind:kind>", rules.download_rule, name="named-rule-file"),
    path("rules/<str:label>/<str:signatures>/citation.bib", rules.download_citation, name="citation"),
    *(
        path(f"rules/<str:label>/<str:signatures>/{kind}.png", rules.spectrum, {"kind": kind}, name=kind)
        for kind in ("diffraction", "internal")
    ),
    path("rules/<str:label>/", classics.class_or_classic),
    path("compose/", composer.compose, name="composer"),
    path("compose/patch.<kind:kind>", patches.download_patch, name="patch-file"),
    path("compose/rule.<kind:kind>", patches.download_rule, name="combined-rule-file"),
    path("compose/recipe.json", patches.download_recipe, name="recipe-file"),
    path("compose/picture.svg", patches.show_picture, name="picture"),
    path("compositions/", compositions.index, name="compositions"),
    path("compositions/<id:pk>/", compositions.detail, name="composition"),
    path("compositions/<id:pk>/recipe.json", compositions.download, name="composition-file"),
    path("compositions/<id:pk>/picture.svg", compositions.picture, name="composition-picture"),
    path("admin/login/", accounts.log_in),  # so that its attempts are counted too
    path("admin/", admin.site.urls),
]
