"""From a fixing's geometry and loads to the forces on its anchors."""
