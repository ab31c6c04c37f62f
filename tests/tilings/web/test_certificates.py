"""A search that the screen has ruled out, on its page."""

from searchcore import Problem, read_certificate


def test_the_page_offers_a_certificate_that_holds(client, finish):
    url = finish(Problem(7, "9+a2")).get_absolute_url()
    page = client.get(url).text
    assert f"{url}certificate.json" in page and "No search was needed" in page
    certificate = read_certificate(client.get(f"{url}certificate.json").content)
    assert certificate.fault() is None and str(certificate.factor) == "9+a2"


def test_a_search_with_rules_has_none(client, finish):
    url = finish(Problem(7, "1+a2")).get_absolute_url()
    assert "certificate" not in client.get(url).text and client.get(f"{url}certificate.json").status_code == 404
