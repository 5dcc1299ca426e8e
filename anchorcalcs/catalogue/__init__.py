"""The manufacturers' figures as printed, and the errata and rulings that go with them."""
