"""What all HTTP clients share: proxies, and keeping secrets out of addresses."""
