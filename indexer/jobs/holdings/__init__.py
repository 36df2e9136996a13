"""How the holdings of a delivery get onto the shelves of their titles."""
