"""The task `gear-pair`: a spur, helical or internal pair, by ISO 21771 and ISO 6336:2019."""
