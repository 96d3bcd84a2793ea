"""The mathematics that market codes print, from text to trees."""
