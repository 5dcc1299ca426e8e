"""ACI 318-19 chapter 17, on the cones, wedges and runs of `concrete`."""
