.MR 79-4 c f
