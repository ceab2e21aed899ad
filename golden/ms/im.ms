.IM 79-2 c f
