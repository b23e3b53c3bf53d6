"""The failure assessment diagram: how near a crack is to fracture and collapse together."""
