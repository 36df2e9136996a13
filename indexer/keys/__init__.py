"""Which keys does a record give? `document` puts them together."""
