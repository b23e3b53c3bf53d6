"""What is solved for at a crack: strain amplitudes, K and the limit load, and at which lengths."""
