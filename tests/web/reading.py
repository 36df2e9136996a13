"""Pages and SRU responses as trees."""

from lxml import etree, html

NAMESPACES = {
    "srw": "http://www.loc.gov/zing/srw/",
    "diag": "http://www.loc.gov/zing/srw/diagnostic/",
    "zr": "http://explain.z3950.org/dtd/2.0/",
    "marc": "http://www.loc.gov/MARC21/slim",
    "ppxml": "http://www.oclcpica.org/xmlns/ppxml-1.0",
    "dc": "http://purl.org/dc/elements/1.1/",
    "soap": "http://schemas.xmlsoap.org/soap/envelope/",
}


def page(client, address="/", /, status=200, **parameters):
    response = client.get(address, params=parameters or None)
    assert response.status_code == status
    return html.fromstring(response.text)


def sru(client, **parameters):
    return xml(client.get("/sru", params=parameters))


def xml(response):
    assert response.status_code == 200
    assert response.headers["content-type"] == "text/xml; charset=utf-8"
    return etree.fromstring(response.content)


def texts(tree, path):
    """What an XPath finds, each as text with single blanks."""
    found = tree.xpath(path, namespaces=NAMESPACES)
    whole = (each if isinstance(each, str) else "".join(each.itertext()) for each in found)
    return [" ".join(text.split()) for text in whole]


def diagnostics(tree):
    uris = texts(tree, "//diag:uri")
    return [int(uri.removeprefix("info:srw/diagnostic/1/")) for uri in uris]
