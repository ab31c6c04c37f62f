"""What the fields of all our forms share."""

PLAIN = {"autocomplete": "off", "autocapitalize": "off", "spellcheck": "false"}
