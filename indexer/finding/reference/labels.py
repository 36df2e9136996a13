"""The words that say what a number is, as patterns for the other parts."""

from __future__ import annotations


def _any(labels: str) -> str:
    return rf"(?<![^\W\d_])(?:{'|'.join(labels.split())})(?![^\W\d_])\.?"


VOLUME = _any(
    "vols? volume volumen bd band jg jhg jahrg jahrgang jrg årg tom[eo]? t v anno año ano roč"
    " évf cilt т том"
)
VOLUME_AFTER = _any("jg jhg jahrg jahrgang bd band")
"""As in ``12. Jg.``"""
ISSUE = _any(
    "nos? nr n n[º°] n[uú]m number nummer n[uú]m[eé]ro iss issue h heft hft fasc ausg ausgabe № вып"
)
PAGES = _any("pp? pages? p[aá]gs? s ss seiten? sp cols? art article blz с стр")
OTHER = _any(r"ff? suppl supplement pt part sec vom de of and u n\.?\s?[fs] passim")
"""Words that may stand among the numbers, and say nothing about them."""
