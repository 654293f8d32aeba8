format = 1
routine = "intercensal-survival"
title = ["Panamá, 1960-1970: supervivencia de las mujeres", "Manual X, cuadros 173 a 175"]

[options]
sex = "female"
family = "west"
interval = 9.41
whole_interval = 10
child_level = 18.05

[tables.population]
age = [0, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]
population_1 = [90071, 76598, 63635, 54431, 45634, 37818, 32179, 28724, 23974, 20618, 15068, 11999, 10283, 6737, 5242, 6756]
population_2 = [114017, 106944, 85253, 73381, 63010, 50924, 40885, 36115, 29409, 25360, 21775, 17632, 13004, 10061, 6690, 9873]
