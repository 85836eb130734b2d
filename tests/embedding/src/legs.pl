leg(oslo, bergen, 7).
leg(bergen, voss, 1).
