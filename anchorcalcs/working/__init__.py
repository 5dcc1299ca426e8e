"""`Value` and `Working`: what a method writes its steps on."""
