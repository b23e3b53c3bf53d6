"""The outline in a DXF drawing. Only the process that reads one imports this, and with it ezdxf."""
