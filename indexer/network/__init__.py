"""What all HTTP clients share: proxies, retries, downloads, and keeping secrets."""
